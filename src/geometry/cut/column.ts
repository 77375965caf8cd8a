import { bracketedRoot, parabolaRoots, sampledRoots, snap } from '../roots.js';
import type { Cutter, Survey } from './cutter.js';
import { edgeDirections, type Patch, upright } from './patch.js';

/** A place on a line at which a cutter vanishes. */
export interface Root {
  readonly t: number;
  readonly cutter: Cutter;
}

/** A cutter as seen along the lines of a column. */
interface Layer {
  readonly cutter: Cutter;
  readonly monotone: boolean;
  readonly steepness: number;
  readonly slope: number;
  readonly rough: boolean;
}

/** A patch as a bundle of parallel lines, one over each point of a unit cube or simplex of one dimension less. */
export class Column {
  readonly patch: Patch;
  /** The direction of the lines. */
  readonly axis: readonly number[];
  /** The current line is foot + t · axis for 0 ≤ t ≤ height. */
  height = 1;
  /** Whether the last call of `roots` met a cutter that vanishes, to round-off, at an end of the line. */
  grazed = false;
  private readonly layers: Layer[];
  private readonly foot: Float64Array;
  private readonly point: Float64Array;

  constructor(patch: Patch, surveys: readonly Survey[], direction: number) {
    const dimension = patch.edges.length;
    this.patch = upright(patch, edgeDirections(dimension, patch.simplex)[direction]);
    this.axis = this.patch.edges[dimension - 1];
    this.layers = surveys.map(({ cutter, steepness, slopes, rough }) => ({
      rough,
      cutter,
      monotone: steepness[direction] > 1e-6,
      steepness: steepness[direction],
      slope: slopes[direction],
    }));
    this.foot = new Float64Array(dimension);
    this.point = new Float64Array(dimension);
  }

  /** Makes the line over a point of the base the current one. */
  moveTo(base: Float64Array): this {
    const { origin, edges, simplex } = this.patch;
    for (let i = 0; i < origin.length; i++) this.foot[i] = origin[i];
    this.height = 1;
    for (let k = 0; k < base.length; k++) {
      for (let i = 0; i < origin.length; i++) this.foot[i] += base[k] * edges[k][i];
      if (simplex) this.height -= base[k];
    }
    return this;
  }

  /** A point of the current line, which the next call overwrites. */
  at(t: number): Float64Array {
    for (let i = 0; i < this.point.length; i++) this.point[i] = this.foot[i] + t * this.axis[i];
    return this.point;
  }

  /** The roots strictly within the current line, in order. */
  roots(): Root[] {
    const found: Root[] = [];
    const add = (t: number, cutter: Cutter): void => {
      if (cutter.counts?.(this.at(t)) ?? true) found.push({ t, cutter });
    };
    this.grazed = false;
    for (const { cutter, monotone, rough } of this.layers) {
      const start = snap(cutter.at(this.at(0)), cutter.noise);
      const end = snap(cutter.at(this.at(this.height)), cutter.noise);
      if (start === 0 || end === 0) this.grazed = true;
      if ((monotone && !rough) || cutter.degree === 1) {
        if (Math.sign(start) * end < 0) add(this.onlyRoot(cutter, start, end), cutter);
      } else if (cutter.degree === 2) {
        const middle = cutter.at(this.at(this.height / 2));
        for (const s of parabolaRoots(start, middle, end, cutter.noise)) add(s * this.height, cutter);
      } else {
        for (const t of sampledRoots((s) => cutter.at(this.at(s)), this.height, 8, cutter.noise)) {
          if (t > 0 && t < this.height) add(t, cutter);
        }
      }
    }
    return found.length > 1 ? found.sort((a, b) => a.t - b.t) : found;
  }

  /** The cutters of the base: they vanish where a root leaves through an end of its line, or passes another root. */
  baseCutters(): Cutter[] {
    const found: Cutter[] = [];
    this.layers.forEach((layer, k) => {
      const { at, counts, degree, noise } = layer.cutter;
      const parent = layer.monotone ? layer.cutter : undefined;
      for (const end of [0, 1]) {
        const lift = (base: Float64Array): Float64Array => this.moveTo(base).at(end * this.height);
        found.push({
          at: (base) => at(lift(base)),
          counts: counts && ((base) => counts(lift(base))),
          degree,
          noise,
          slack: noise,
          parent,
        });
      }
      const rank = (l: Layer): number =>
        l.monotone ? l.steepness + (l.cutter.degree === 1 && l.steepness > 0.01 ? 1 : 0) : 0;
      for (const other of this.layers.slice(0, k)) {
        const [f, g] = rank(layer) > rank(other) ? [layer, other] : [other, layer];
        if (f.monotone && !(f.cutter.parent && f.cutter.parent === g.cutter.parent)) found.push(this.meeting(f, g));
      }
    });
    return found;
  }

  /** The value of g at the root of f. Where that root has left the line, both are continued by their typical slopes. */
  private meeting({ cutter: f, slope }: Layer, { cutter: g, slope: otherSlope }: Layer): Cutter {
    const ratio = otherSlope / slope;
    const noise = g.noise + Math.abs(ratio) * f.noise;
    const polynomial = f.degree === 1 && g.degree <= 2;
    const at = (base: Float64Array): number => {
      const start = f.at(this.moveTo(base).at(0));
      if (polynomial && g.degree === 2) return g.at(this.at(-start / slope));
      if (polynomial || Math.sign(slope) * start >= 0) return g.at(this.at(0)) - ratio * start;
      const end = f.at(this.at(this.height));
      if (Math.sign(slope) * end <= 0) return g.at(this.at(this.height)) - ratio * end;
      return g.at(this.at(this.onlyRoot(f, start, end)));
    };
    const counts = (base: Float64Array): boolean => {
      const [start, end] = [f.at(this.moveTo(base).at(0)), f.at(this.at(this.height))];
      const within = Math.sign(start) * end < 0;
      if (!within && Math.min(Math.abs(start), Math.abs(end)) > 1e-6 * Math.abs(slope) + f.noise) return false;
      const point = this.at(within ? this.onlyRoot(f, start, end) : Math.abs(start) < Math.abs(end) ? 0 : this.height);
      return (f.counts?.(point) ?? true) && (g.counts?.(point) ?? true);
    };
    return { at, counts, degree: polynomial ? g.degree : Infinity, noise, slack: noise };
  }

  /** The root of a cutter whose values at the ends of the current line have opposite signs. */
  private onlyRoot(cutter: Cutter, start: number, end: number): number {
    if (cutter.degree === 1) return (this.height * start) / (start - end);
    if (cutter.degree > 2) return bracketedRoot((t) => cutter.at(this.at(t)), 0, this.height, start, end);
    // Of the roots of a s² + b s + start, the one at which the slope has the sign of `end`, free of cancellation.
    const a = 2 * (start - 2 * cutter.at(this.at(this.height / 2)) + end);
    const b = end - start - a;
    const slope = Math.sign(end) * Math.sqrt(Math.max(0, b * b - 4 * a * start));
    return this.height * (b * slope > 0 ? (-2 * start) / (b + slope) : (slope - b) / (2 * a));
  }
}
