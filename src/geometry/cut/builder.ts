import { formatPoint, InputError } from '../../errors.js';
import type { Face, Vector } from '../shape.js';
import { distanceToBounds, dot, largest, norm } from '../vector.js';
import type { Column, Root } from './column.js';
import { partition } from './partition.js';
import { innerPoint } from './patch.js';
import type { FaceCutter, Scene } from './scene.js';
import { type Collector, type GaussRule, Sweep } from './sweep.js';

/** Tells whether a reference point is inside. */
export type Classifier = (reference: Float64Array) => boolean;

/** By the cell's dimension: the most unresolved patches in one generation, and the most halvings of one interval. */
const WIDEST = [0, 0, 256, 512];
const HALVINGS = [0, 0, 96, 8];

/** Mixes the normal into the tally of area, so that a kink shows even between faces of equal slope. */
const TILT = [0.31, 0.19, 0.11];

/** Collects the rules for the inside of one cell or facet, and for the boundary within a cell. */
export class RuleBuilder implements Collector {
  readonly volume = { reference: [] as number[], weights: [] as number[] };
  readonly surface = {
    reference: [] as number[],
    points: [] as number[],
    normals: [] as number[],
    weights: [] as number[],
    parts: [] as number[],
  };
  readonly tally = new Float64Array(2);
  doubts = 0;
  /** See `CutRule.rough`. */
  rough = false;
  /** The physical size of the column at hand. */
  private size = 0;
  private sawOutside = false;
  private readonly scene: Scene;
  private readonly gauss: GaussRule;
  private readonly inside: Classifier;
  private readonly withSurface: boolean;
  private readonly gradient: number[];
  private readonly tangent: number[];

  constructor(scene: Scene, cutters: readonly FaceCutter[], gauss: GaussRule, inside: Classifier) {
    this.scene = scene;
    this.gauss = gauss;
    this.inside = inside;
    this.withSurface = scene.map.cell.dimension === scene.map.point.length;
    this.gradient = Array.from(scene.map.point);
    this.tangent = Array.from(scene.map.point);
    this.build(cutters);
  }

  get kind(): 'inside' | 'outside' | 'cut' {
    return this.volume.weights.length === 0 ? 'outside' : this.sawOutside ? 'cut' : 'inside';
  }

  checkpoint(): () => void {
    const d = this.scene.map.cell.dimension;
    const { volume, surface } = this;
    const [inner, outer] = [volume.weights.length, surface.weights.length];
    return () => {
      volume.weights.length = inner;
      volume.reference.length = d * inner;
      surface.weights.length = surface.parts.length = outer;
      surface.reference.length = surface.points.length = surface.normals.length = d * outer;
    };
  }

  private build(cutters: readonly FaceCutter[]): void {
    const { scene } = this;
    const { domain } = scene.map;
    const d = domain.edges.length;
    if (d === 0) {
      if (this.inside(new Float64Array(0))) this.volume.weights.push(1);
      return;
    }
    const noise = scene.tolerance / scene.ball.radius;
    const plan = {
      cutters: scene.near.bind(scene, cutters),
      crossFlat: this.withSurface,
      smallest: Math.max(1e-10, 100 * noise) ** d,
      widest: WIDEST[d],
      kinkCost: d === 3 ? 128 : 1,
    };
    partition(domain, plan, (column, passage) => {
      const uncut = passage === 'uncut';
      if (uncut && !this.inside(innerPoint(column.patch))) {
        this.sawOutside = true;
        return;
      }
      // In space a kink is a whole curve, too costly to close in on.
      const halvings = uncut ? 0 : passage !== 'unresolved' || d < 3 ? HALVINGS[d] : 3;
      this.size = scene.ball.radius * column.patch.measure ** (1 / d);
      const sweep = new Sweep(this.gauss, this, (20 * scene.tolerance) / this.size, halvings);
      sweep.base(column, 1, (base, weight) => {
        if (uncut) this.addSegment(column.moveTo(base), 0, column.height, weight);
        else this.addLine(column.moveTo(base), weight);
      });
      if (passage !== 'smooth' && sweep.exhausted && this.size > 1e-4 * scene.ball.radius) this.rough = true;
    });
  }

  /** Classifies each segment between roots by its middle. A root is boundary if the segments beside it differ. */
  private addLine(column: Column, weight: number): void {
    const roots = column.roots();
    if (column.grazed) this.doubts++;
    let wasInside = false;
    let entry = 0;
    for (let k = 0, first = 0; k <= roots.length; k++) {
      const from = k > 0 ? roots[k - 1].t : 0;
      const to = k < roots.length ? roots[k].t : column.height;
      const middle = column.at((from + to) / 2);
      if (
        k > 0 &&
        k < roots.length &&
        to - from < 1e-3 &&
        Math.abs(roots[k].cutter.at(middle)) <= roots[k].cutter.noise
      ) {
        this.doubts++; // Coincident faces have nothing between them.
        continue;
      }
      const inside = this.inside(middle);
      if (k > 0 && inside !== wasInside && this.withSurface) this.addRoot(column, roots, first, k, wasInside, weight);
      if (inside && !wasInside) entry = from;
      if (wasInside && !inside) this.addSegment(column, entry, from, weight);
      if (!inside && weight > 0) this.sawOutside = true;
      wasInside = inside;
      first = k;
    }
    if (wasInside) this.addSegment(column, entry, column.height, weight);
  }

  private addSegment(column: Column, from: number, to: number, weight: number): void {
    this.tally[0] += to - from;
    if (weight === 0 || to <= from) return;
    const { points, weights } = this.gauss;
    const half = (to - from) / 2;
    for (let q = 0; q < points.length; q++) {
      const reference = column.at(from + half * (1 + points[q]));
      for (let i = 0; i < reference.length; i++) this.volume.reference.push(reference[i]);
      this.volume.weights.push(weight * column.patch.measure * half * weights[q] * this.scene.map.densityAt(reference));
    }
  }

  /** Adds the boundary point at the coincident roots first ≤ k < end. With a = J · axis, dS = dV / (dt |n · a|). */
  private addRoot(column: Column, roots: Root[], first: number, end: number, leaving: boolean, weight: number): void {
    const { map, ball } = this.scene;
    const { t, cutter } = end - first === 1 ? roots[first] : this.owner(column, roots.slice(first, end));
    const { sheet, part } = cutter.face as Face;
    const reference = column.at(t);
    const point = map.at(reference);
    sheet.gradient(point, Math.min(16 * this.size, ball.radius), this.gradient);
    const slope = norm(this.gradient);
    if (!(slope > 0 && slope < Infinity)) {
      throw new InputError(
        `The level set has no normal at ${formatPoint(point)}. It must cross zero with a finite slope.`,
      );
    }
    const rise = (edge: Vector): number => dot(this.gradient, map.push(edge, this.tangent)) / slope;
    // On a kink the gradient may be that of a face along the line, which must not blow up the weight.
    const least = sheet.degree > 2 ? largest(column.patch.edges.map(rise)) / 100 : 0;
    const along = rise(column.axis);
    const rate = Math.max(Math.abs(along), least);
    if (rate === 0) return;
    const outward = leaving === along > 0 ? slope : -slope;
    this.tally[1] += (norm(this.tangent) / rate) * (1 + dot(this.gradient, TILT) / outward);
    if (weight === 0) return;
    const { surface } = this;
    for (let i = 0; i < point.length; i++) {
      surface.reference.push(reference[i]);
      surface.points.push(point[i]);
      surface.normals.push(this.gradient[i] / outward);
    }
    surface.weights.push((weight * column.patch.measure * map.densityAt(reference)) / rate);
    surface.parts.push(part);
  }

  /** Of coincident roots, that of the first part whose face, and not merely its continuation, is there. */
  private owner(column: Column, roots: Root[]): Root {
    const point = this.scene.map.at(column.at(roots[0].t));
    const face = ({ cutter }: Root): Face => cutter.face as Face;
    const beyond = (root: Root): number =>
      Number(distanceToBounds(point, face(root).sheet.bounds) > 4 * this.scene.tolerance);
    return roots.sort((a, b) => beyond(a) - beyond(b) || face(a).part - face(b).part)[0];
  }
}
