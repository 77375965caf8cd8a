import { Column } from './column.js';
import { type Cutter, type Survey, survey } from './cutter.js';
import { type Patch, split, triangulate } from './patch.js';

/** What cuts a domain, and how far to subdivide it. */
export interface Plan {
  /** The cutters to consider on a patch, or undefined if the patch must be split before they can be. */
  cutters(patch: Patch): readonly Cutter[] | undefined;
  /** Whether the lines must cross flat cutters too, as they must to find points on them. */
  readonly crossFlat: boolean;
  /** Patches of less measure are not split for want of a direction. */
  readonly smallest: number;
  /** Nor are they once one generation has more than this many such patches. */
  readonly widest: number;
  /** How many patches one with a kink counts for. */
  readonly kinkCost: number;
}

/** The steepness that a curved cutter must have along the lines of a column. */
const MARGIN = 0.1;

/** The direction whose least steepness is greatest, and that steepness. */
function bestDirection(surveys: readonly Survey[], crossFlat: boolean): [number, number] {
  let best: [number, number] = [0, surveys.length > 0 ? -Infinity : 1];
  surveys[0]?.steepness.forEach((_, k) => {
    let least = Infinity;
    for (const { cutter, steepness } of surveys) {
      least = Math.min(least, cutter.degree > 1 ? steepness[k] : 10 * steepness[k] + (crossFlat ? 0 : 2 * MARGIN));
    }
    if (least > best[1]) best = [k, least];
  });
  return best;
}

const isRough = (surveys: readonly Survey[]): boolean => surveys.some(({ rough }) => rough);

/** How cutters pass through a column: none does; all are monotone, and smooth or not; or some are not monotone. */
type Passage = 'uncut' | 'smooth' | 'rough' | 'unresolved';

/** Splits a domain until on each patch all cutters are monotone along one edge, and visits the patches as columns. */
export function partition(domain: Patch, plan: Plan, visit: (column: Column, passage: Passage) => void): void {
  for (let generation = [domain]; generation.length > 0;) {
    const children: Patch[] = [];
    const failed: { patch: Patch; surveys: Survey[] }[] = [];
    for (const patch of generation) {
      const surveys = plan
        .cutters(patch)
        ?.map((cutter) => survey(cutter, patch))
        .filter((found) => found !== undefined);
      if (!surveys) {
        children.push(...split(patch));
        continue;
      }
      const [direction, steepness] = bestDirection(surveys, plan.crossFlat);
      if (steepness < MARGIN && patch.edges.length > 1) failed.push({ patch, surveys });
      else
        visit(
          new Column(patch, surveys, direction),
          surveys.length === 0 ? 'uncut' : isRough(surveys) ? 'rough' : 'smooth',
        );
    }
    const width = failed.reduce((sum, { surveys }) => sum + (isRough(surveys) ? plan.kinkCost : 1), 0);
    for (const { patch, surveys } of failed) {
      const hopeless = width > plan.widest || patch.measure < plan.smallest;
      // At a corner each axis of a box may run along one of the faces, however small the box. Simplices have more edges.
      const cornered = surveys.every(({ steepness, rough }) => rough || Math.max(...steepness) >= MARGIN);
      if (!patch.simplex && (hopeless ? plan.crossFlat : cornered && patch !== domain))
        children.push(...triangulate(patch));
      else if (!hopeless) children.push(...split(patch));
      else {
        const relaxed = surveys.map((found) => ({ ...found, steepness: found.transversality }));
        visit(new Column(patch, surveys, bestDirection(relaxed, plan.crossFlat)[0]), 'unresolved');
      }
    }
    generation = children;
  }
}
