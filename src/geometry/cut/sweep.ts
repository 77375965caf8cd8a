import { perObject } from '../../memo.js';
import type { Column } from './column.js';
import { partition } from './partition.js';
import { standardPatch } from './patch.js';

/** A Gauss rule on [−1, 1]. */
export interface GaussRule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** Takes the lines of a column, and can take them back. */
export interface Collector {
  /** Sums of two integrands of order one, whose smoothness stands for that of all others: length inside, and area. */
  readonly tally: Float64Array;
  /** The number of lines so far whose roots were in doubt from round-off. */
  doubts: number;
  /** Returns a function that drops what is collected from now on. */
  checkpoint(): () => void;
}

/** Receives a point of a base with its weight. A weight of zero asks only for the tally. */
type Visitor = (point: Float64Array, weight: number) => void;

/** Smoothness is probed this near to the ends of [−1, 1], so that no kink hides beyond the last Gauss point. */
const PROBE = 1 - 2e-4;

/** The values of the Gauss points' Lagrange polynomials at −PROBE and PROBE. */
const extrapolation = perObject((points: Float64Array) =>
  [-PROBE, PROBE].map((x) =>
    points.map((p, i) => points.reduce((l, q, j) => (i === j ? l : (l * (x - q)) / (p - q)), 1)),
  ),
);

/**
 * Integrates over the base of a column by Saye's dimension reduction (R. Saye, High-order quadrature methods for
 * implicitly defined surfaces and volumes in hyperrectangles). Between breakpoints the integrand is analytic, but it may
 * have a singularity close by, so intervals are halved until the Gauss rule resolves it.
 */
export class Sweep {
  /** Whether some interval ran out of halvings. */
  exhausted = false;
  private readonly gauss: GaussRule;
  private readonly collector: Collector;
  private readonly tolerance: number;
  private readonly noise: number;
  private readonly halvings: number;

  /** `noise` is the round-off in the tally; `halvings` is how many one interval and its parts may have in all. */
  constructor(gauss: GaussRule, collector: Collector, noise: number, halvings: number) {
    this.gauss = gauss;
    this.collector = collector;
    this.tolerance = Math.max(1e-14, 10 ** (-1.2 * gauss.points.length));
    this.noise = Math.max(1e-9, noise);
    this.halvings = halvings;
  }

  /** Visits the points of a rule for the column's base. `share` is the part of the whole that the column makes up. */
  base(column: Column, share: number, visit: Visitor): void {
    const dimension = column.axis.length - 1;
    if (dimension === 0) return visit(new Float64Array(0), 1);
    const cutters = column.baseCutters();
    const plan = {
      cutters: () => cutters,
      crossFlat: false,
      smallest: 100 * this.tolerance,
      widest: 24,
      kinkCost: this.halvings > 3 ? 2 : 16,
    };
    partition(standardPatch(dimension, column.patch.simplex, 0, 1), plan, (inner) => {
      const { measure } = inner.patch;
      this.base(inner, share * measure, (point, weight) => {
        const before = Float64Array.from(this.collector.tally);
        this.collector.tally.fill(0);
        const stops = inner
          .moveTo(point)
          .roots()
          .map(({ t }) => t)
          .filter((t) => t < inner.height - 1e-14);
        let from = 0;
        for (const to of [...stops, inner.height]) {
          if (to - from < 1e-14) continue;
          this.interval(inner, from, to, weight * measure, share * measure, visit);
          from = to;
        }
        before.forEach((sum, k) => (this.collector.tally[k] += sum));
      });
    });
  }

  /** Visits Gauss points between two places on the column's current line, and adds their integral to the tally. */
  private interval(column: Column, from: number, to: number, weight: number, share: number, visit: Visitor): void {
    const { collector } = this;
    const { points, weights } = this.gauss;
    const n = points.length;
    const total = [collector.tally[0], collector.tally[1]];
    const samples = [new Float64Array(n + 2), new Float64Array(n + 2)];
    const sample = (q: number, t: number, w: number): void => {
      collector.tally.fill(0);
      visit(column.at(t), w);
      for (let k = 0; k < 2; k++) samples[k][q] = collector.tally[k];
    };
    const pending = [[from, to]];
    for (let next = 0; next < pending.length; next++) {
      const [a, b] = pending[next];
      const [middle, half] = [(a + b) / 2, (b - a) / 2];
      if (next > 0 && pending.length >= 2 * this.halvings) this.exhausted = true;
      const undo = collector.checkpoint();
      const doubts = collector.doubts;
      for (let q = 0; q < n; q++) sample(q, middle + half * points[q], weight * half * weights[q]);
      if (pending.length < 2 * this.halvings && share * half > this.tolerance) {
        const sure = collector.doubts === doubts;
        for (let end = 0; end < 2; end++) {
          const before = collector.doubts;
          sample(n + end, middle + half * PROBE * (2 * end - 1), 0);
          // Beside a tangency round-off may hide a root from the probe alone.
          if (sure && collector.doubts > before) for (const list of samples) list[n + end] = NaN;
          collector.doubts = before;
        }
        if (share * half * Math.max(this.error(samples[0]), this.error(samples[1])) > this.tolerance) {
          undo();
          pending.push([a, middle], [middle, b]);
          continue;
        }
      }
      for (let k = 0; k < 2; k++) for (let q = 0; q < n; q++) total[k] += half * weights[q] * samples[k][q];
    }
    collector.tally.set(total);
  }

  /**
   * Estimates the Gauss rule's error. If interpolation of degree n − 1 misses the probes by δ, where the integrand varies
   * by a, then the rule, of twice that degree, is out by about δ²/a.
   */
  private error(samples: Float64Array): number {
    const n = samples.length - 2;
    let [miss, low, high] = [0, Infinity, -Infinity];
    extrapolation(this.gauss.points).forEach((lagrange, end) => {
      let predicted = 0;
      for (let q = 0; q < n; q++) {
        predicted += lagrange[q] * samples[q];
        low = Math.min(low, samples[q]);
        high = Math.max(high, samples[q]);
      }
      miss = Math.max(miss, Math.abs(predicted - samples[n + end]) || 0);
    });
    const size = Math.max(1, low);
    return miss > this.noise * size ? (miss * miss) / (Math.max(miss, high - low) * size) : 0;
  }
}
