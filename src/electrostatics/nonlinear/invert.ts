// Solves ∂W/∂p + c p = F at many sites at once. With c = 0 that gives p(E), and with c = 1/ε₀ and F = D/ε₀ it gives
// p(D). Each site minimises the convex W + ½c|p|² − F·p by Newton's method. Its line search widens and narrows by
// factors, not by differences, so that it needs to know no scale and can start where the Hessian is 0 or infinite.
import { pick } from '../../problem/places.js';
import type { EnergyLaw } from './law.js';
import { entryAt, SmallFactors, traceOf, triangleSize } from './symmetric.js';

/** A step is taken once the slope along it has fallen to this share. */
const FLAT = 0.2;
const [PRECISION, MOST_ROUNDS] = [1e-14, 300];

/** Sites on their curves E = ∂W/∂p. */
export interface LocalState {
  readonly polarizations: Float64Array;
  /** ∂W/∂p. */
  readonly fields: Float64Array;
  /** The lower triangles of ∂²W/∂p². */
  readonly hessians: Float64Array;
  /** 1 where W stops being convex or finite short of a solution. The state is then the last one before that. */
  readonly stuck: Uint8Array;
}

class Inversion implements LocalState {
  readonly polarizations: Float64Array;
  readonly fields: Float64Array;
  readonly hessians: Float64Array;
  readonly stuck: Uint8Array;
  private readonly steps: Float64Array;
  /** For each site: the length t on trial, the longest that was too short, the shortest too long, and the slope at 0. */
  private readonly searches: Float64Array;
  private readonly d: number;
  private readonly factors: SmallFactors;
  private readonly hessian = new Float64Array(6);

  constructor(
    private readonly law: EnergyLaw,
    private readonly points: Float64Array,
    private readonly targets: Float64Array,
    private readonly c: number,
  ) {
    const d = (this.d = law.dimension);
    const n = points.length / d;
    [this.polarizations, this.fields, this.steps] = [d, d, d].map((width) => new Float64Array(n * width));
    this.hessians = new Float64Array(n * triangleSize(d));
    this.searches = new Float64Array(4 * n);
    this.stuck = new Uint8Array(n);
    this.factors = new SmallFactors(d);
  }

  /** Evaluates W at the trial point of each site, and returns those sites that `judge` says go on. */
  private round(
    sites: readonly number[],
    judge: (site: number, p: Float64Array, e: Float64Array) => boolean,
  ): number[] {
    const { d, polarizations, steps, searches, hessian } = this;
    const trials = new Float64Array(sites.length * d);
    for (let k = 0; k < sites.length; k++) {
      const site = sites[k];
      for (let i = 0; i < d; i++)
        trials[k * d + i] = polarizations[site * d + i] + searches[4 * site] * steps[site * d + i];
    }
    const points = trials.length === this.points.length ? this.points : pick(this.points, sites, d);
    const [fields, hessians] = [this.law.fields(trials, points), this.law.hessians(trials, points)];
    const [p, e] = [new Float64Array(d), new Float64Array(d)];
    return sites.filter((site, k) => {
      for (let i = 0; i < d; i++) p[i] = trials[k * d + i];
      for (let i = 0; i < d; i++) e[i] = fields[i][k];
      for (let m = 0; m < hessians.length; m++) hessian[m] = hessians[m][k];
      return judge(site, p, e);
    });
  }

  /** Moves a site to the point just evaluated and aims its next step. False if it has arrived. */
  private accept(site: number, p: Float64Array, e: Float64Array): boolean {
    const { d, c, targets, steps, searches, hessian, factors } = this;
    let [size, field, residual, forces, slope, step] = [0, 0, 0, 0, 0, 0];
    for (let i = 0, at = site * d; i < d; i++, at++) {
      this.polarizations[at] = p[i];
      this.fields[at] = e[i];
      steps[at] = targets[at] - e[i] - c * p[i];
      size += Math.abs(p[i]);
      field += Math.abs(e[i]);
      residual += Math.abs(steps[at]);
      forces += Math.abs(targets[at]) + Math.abs(e[i]);
    }
    // Formulas such as |p|³ have 0/0 or ∞ for a second derivative at some points. The secant stands in.
    if (!Number.isFinite(hessian[0] + hessian[1] + hessian[2] + hessian[3] + hessian[4] + hessian[5])) {
      hessian.fill(0);
      for (let i = 0; i < d; i++) hessian[entryAt(i, i)] = size && field / size;
    }
    for (let m = 0, width = triangleSize(d); m < width; m++) this.hessians[site * width + m] = hessian[m];
    if (residual <= PRECISION * forces) return false;
    const isNewton = factors.factorize(hessian, 0, c + PRECISION * traceOf(hessian, 0, d));
    if (isNewton) factors.solve(steps, site * d);
    for (let i = 0, at = site * d; i < d; i++, at++) {
      slope += (e[i] + c * p[i] - targets[at]) * steps[at];
      step += Math.abs(steps[at]);
    }
    searches[4 * site] = 1;
    searches[4 * site + 1] = 0;
    searches[4 * site + 2] = Infinity;
    searches[4 * site + 3] = slope;
    return !isNewton || step > PRECISION * size;
  }

  private search(site: number, p: Float64Array, e: Float64Array): boolean {
    const { d, c, targets, steps, searches } = this;
    let slope = 0;
    for (let i = 0, at = site * d; i < d; i++, at++) slope += (e[i] + c * p[i] - targets[at]) * steps[at];
    const left = this.factors.isIndefinite(this.hessian, 0) ? NaN : slope / searches[4 * site + 3];
    if (Math.abs(left) <= FLAT) return this.accept(site, p, e);
    const t = searches[4 * site];
    const isShort = left > 0 && left < Infinity;
    searches[4 * site + (isShort ? 1 : 2)] = t;
    const [low, high] = [searches[4 * site + 1], searches[4 * site + 2]];
    if (high === Infinity) searches[4 * site] = 2 * t * t;
    else searches[4 * site] = low === 0 ? (t * t) / 2 : Math.sqrt(low) * Math.sqrt(high);
    if (high > low * (1 + PRECISION) && high > 1e-150 && low < 1e150) return true;
    // The bracket has closed: on a kink or a wall of W, where the slope jumps, or where W stops being convex.
    if (!isShort && low > 0) {
      searches[4 * site + 2] = searches[4 * site] = low;
      return true;
    }
    if (isShort && low < 1e150) this.accept(site, p, e);
    this.stuck[site] = 1;
    return false;
  }

  run(guess?: Float64Array): this {
    const { d, c, targets, polarizations } = this;
    let [cold, warm] = [Array.from(this.stuck.keys()), [] as number[]];
    if (guess) {
      polarizations.set(guess);
      const all = cold;
      cold = [];
      warm = this.round(all, (site, p, e) => {
        let [reached, wanted] = [0, 0];
        for (let i = 0; i < d; i++) reached += Math.abs(e[i] + c * p[i]);
        for (let i = 0; i < d; i++) wanted += Math.abs(targets[site * d + i]);
        // From far above, Newton's method takes many steps down a high power.
        if (reached <= 30 * wanted && !this.factors.isIndefinite(this.hessian, 0)) return this.accept(site, p, e);
        polarizations.fill(0, site * d, (site + 1) * d);
        cold.push(site);
        return false;
      });
    }
    const started = this.round(cold, (site, p, e) => {
      for (let i = 0; i < d; i++) e[i] ||= 0;
      return this.accept(site, p, e);
    });
    let active = [...warm, ...started].sort((a, b) => a - b);
    for (let round = 0; round < MOST_ROUNDS && active.length > 0; round++)
      active = this.round(active, (site, p, e) => this.search(site, p, e));
    for (const site of active) this.stuck[site] = 1;
    return this;
  }
}

/** The p with ∂W/∂p + c p = target at each point. A `guess` near it saves most of the work. */
export const invert = (
  law: EnergyLaw,
  points: Float64Array,
  targets: Float64Array,
  c: number,
  guess?: Float64Array,
): LocalState => new Inversion(law, points, targets, c).run(guess);

/** p(E) at each point. */
export const polarizationsAt = (law: EnergyLaw, points: Float64Array, fields: Float64Array): Float64Array =>
  invert(law, points, fields, 0).polarizations;
