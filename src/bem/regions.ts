// The only two uses of a mesh: cells to integrate a source over, and cells to look at a solution on.
import { InputError } from '../errors.js';
import { intersection, union } from '../geometry/combine.js';
import { rectangle } from '../geometry/rectangle.js';
import { extentOf } from '../geometry/region.js';
import type { Bounds, Shape } from '../geometry/shape.js';
import { enclose, pointBox } from '../geometry/spans.js';
import { separation } from '../geometry/vector.js';
import type { Mesh } from '../mesh/mesh.js';
import { generateMesh } from '../mesher/generate.js';
import type { PanelProblem } from './problem.js';

const diagonal = ({ min, max }: Bounds): number => separation(min, max);

/** The degree to which cells are curved. */
export const cellOrder = ({ order }: PanelProblem): number => Math.min(Math.max(order, 4), 8);

/** A box around all bodies and sources, with some room, and cut off at the ground. */
function surroundings({
  electrodes,
  inclusions,
  support,
  pointSources,
  ground,
  size,
  coordinates,
}: PanelProblem): Shape {
  const shapes = [...electrodes, ...inclusions, { shape: support }].flatMap(({ shape }) => shape ?? []);
  const box = enclose([...shapes.map(extentOf), ...pointSources.map(({ at }) => pointBox(at))]);
  const margin = Math.max(0.3 * diagonal(box), size);
  const min = [coordinates === 'axisymmetric' ? 0 : box.min[0] - margin, ground ?? box.min[1] - margin];
  return rectangle({ min, max: Array.from(box.max, (x) => x + margin) });
}

/** Undefined if the domain has no area outside the electrodes. */
function meshOf(problem: PanelProblem, domain: Shape, size: number, order: number): Mesh | undefined {
  const named = (shapes: readonly { shape?: Shape }[], kind: string): { name: string; shape: Shape }[] =>
    shapes.flatMap(({ shape }, k) => (shape ? { name: `${kind} ${k}`, shape } : []));
  const [holes, regions] = [named(problem.electrodes, 'electrode'), named(problem.inclusions, 'inclusion')];
  const axisymmetric = problem.coordinates === 'axisymmetric';
  try {
    return generateMesh({ domain, size, order, holes, regions, axisymmetric, graded: false });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.reason.startsWith('There is nothing to mesh')) return undefined;
    throw error.at({ key: ['mesh'] });
  }
}

/** A coarse mesh that covers the sources, and whose cells each lie in one medium. Undefined if there are none. */
export function sourceMesh(problem: PanelProblem): Mesh | undefined {
  const { domain, support, background, inclusions, size } = problem;
  const charged = inclusions.filter(
    ({ source, shape }) => source.constant !== 0 && !(shape.outline.thin && shape.parts.length === 1),
  );
  if (background.source.constant === 0 && charged.length === 0) return undefined;
  const room = domain ?? surroundings(problem);
  const parts = [...charged.map(({ shape }) => shape), ...(support ? [support] : [])];
  const whole =
    domain && background.source.constant !== 0
      ? domain
      : intersection([room, ...(parts.length > 1 ? [union(parts)] : parts)]);
  const extent = diagonal(extentOf(whole));
  // Cells this large are few, and their Gauss points still find a peak as narrow as a panel.
  const searching = Math.max(4 * size, Math.min(extent / 8, 12 * size), extent / 60);
  const varies = [background, ...charged].some(({ source }) => source.constant === undefined);
  return meshOf(problem, whole, varies ? searching : extent, cellOrder(problem));
}

/** A mesh of the domain or, in all space, of the surroundings of the bodies. */
export function viewingMesh(problem: PanelProblem): Mesh {
  const domain = problem.domain ?? surroundings(problem);
  const electrodes = problem.electrodes.filter(({ coupled }) => !coupled);
  return meshOf({ ...problem, electrodes }, domain, diagonal(extentOf(domain)) / 8, cellOrder(problem)) as Mesh;
}
