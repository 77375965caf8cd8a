// The nonlinear materials at the sites where a method samples them, for a given displacement D = ε₀E + p.
import { EPS0 } from '../../expression/vocabulary.js';
import { scaled } from '../../linalg/vector.js';
import { pointAt } from '../../mesh/mesh.js';
import { pick } from '../../problem/places.js';
import { invert, type LocalState, polarizationsAt } from './invert.js';
import type { EnergyLaw } from './law.js';
import { entryAt, SmallFactors, traceOf, triangleSize } from './symmetric.js';

/** The points at which a method needs p(E), such as those of its quadrature. Vectors at them are interleaved. */
export interface Sites {
  readonly dimension: number;
  readonly points: Float64Array;
  /** The volume that each stands for, with 2πr in a body of revolution. */
  readonly weights: Float64Array;
  /** The sites from `start` up to `end` have this law. The runs follow one another and cover all sites. */
  readonly runs: readonly { readonly law: EnergyLaw; readonly start: number; readonly end: number }[];
}

/** A linear medium, p = χE + p₀, at each site. */
export interface Tangent {
  /** χ in F/m: its lower triangle by rows. */
  readonly susceptibilities: Float64Array;
  /** p₀. It is a source, and acts only where the given charges do. */
  readonly offsets: Float64Array;
}

/** The shares of a polarisation at which W is tried for convexity, and the most sites of a material to try. */
const [SHARES, MOST_TRIED] = [[1e-8, 1e-4, 0.01, 0.03, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], 500];

/** Visits each run with a function that cuts its part out of an array with `width` numbers for each site. */
function forEachRun(
  { runs, dimension }: Sites,
  visit: (law: EnergyLaw, part: (array: Float64Array, width?: number) => Float64Array, start: number) => void,
): void {
  for (const { law, start, end } of runs)
    visit(law, (array, width = dimension) => array.subarray(start * width, end * width), start);
}

/** ∫ a·b over the sites. */
export function inner({ weights, dimension }: Sites, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let site = 0, at = 0; site < weights.length; site++)
    for (let i = 0; i < dimension; i++, at++) sum += weights[site] * a[at] * b[at];
  return sum;
}

export function vacuumTangent({ dimension, weights }: Sites): Tangent {
  const [susceptibilities, offsets] = [triangleSize(dimension), dimension].map(
    (n) => new Float64Array(n * weights.length),
  );
  return { susceptibilities, offsets };
}

/** χE + p₀, or χE alone. */
export function polarize(
  { dimension: d }: Sites,
  tangent: Tangent,
  fields: Float64Array,
  withOffsets = true,
): Float64Array {
  const p = withOffsets ? tangent.offsets.slice() : new Float64Array(fields.length);
  for (let at = 0, start = 0; at < p.length; at += d, start += triangleSize(d)) {
    for (let i = 0; i < d; i++)
      for (let j = 0; j < d; j++) p[at + i] += tangent.susceptibilities[start + entryAt(i, j)] * fields[at + j];
  }
  return p;
}

/** The uniform, isotropic medium for each material that polarises as much as it does in these fields, in the mean. */
export function secantTangent(sites: Sites, fields: Float64Array, most: number): Tangent {
  const d = sites.dimension;
  const tangent = vacuumTangent(sites);
  forEachRun(sites, (law, part) => {
    const weights = part(sites.weights, 1);
    const tried = spread(weights.length);
    const e = pick(part(fields), tried, d);
    const p = polarizationsAt(law, pick(part(sites.points), tried, d), e);
    const weigh = (v: Float64Array): number =>
      e.reduce((sum, x, at) => sum + weights[tried[Math.floor(at / d)]] * x * v[at], 0);
    const chi = Math.min(Math.max(weigh(p) / weigh(e), 0) || 0, most);
    const own = part(tangent.susceptibilities, triangleSize(d));
    for (let at = 0; at < own.length; at += triangleSize(d)) for (let i = 0; i < d; i++) own[at + entryAt(i, i)] = chi;
  });
  return tangent;
}

/** Some of the numbers below n, evenly spread. */
function spread(n: number): number[] {
  const count = Math.min(n, MOST_TRIED);
  return Array.from({ length: count }, (_, k) => Math.floor((k * n) / count));
}

/** The state of every site at its displacement. */
export function stateAt(sites: Sites, displacements: Float64Array, guess?: Float64Array): LocalState {
  const d = sites.dimension;
  const { susceptibilities: hessians, offsets: fields } = vacuumTangent(sites);
  const [polarizations, stuck] = [new Float64Array(fields.length), new Uint8Array(sites.weights.length)];
  forEachRun(sites, (law, part, start) => {
    const found = invert(
      law,
      part(sites.points),
      scaled(1 / EPS0, part(displacements)),
      1 / EPS0,
      guess && part(guess),
    );
    part(polarizations).set(found.polarizations);
    part(fields).set(found.fields);
    part(hessians, triangleSize(d)).set(found.hessians);
    stuck.set(found.stuck, start);
  });
  // E is both ∂W/∂p and (D − p)/ε₀. Rounding spoils the first where W is stiff, and the second where it is soft.
  stuck.forEach((isStuck, site) => {
    if (!isStuck && EPS0 * traceOf(hessians, site * triangleSize(d), d) < 1) return;
    for (let at = site * d; at < (site + 1) * d; at++) fields[at] = (displacements[at] - polarizations[at]) / EPS0;
  });
  return { polarizations, fields, hessians, stuck };
}

/**
 * The law linearised about a state. Where W is nearly flat, χ is held to `contrast` times the permittivity that the
 * site would need to have its polarisation in a `typical` field. That changes the path, but not the solution.
 */
export function tangentAt(sites: Sites, state: LocalState, typical: number, contrast: number): Tangent {
  const d = sites.dimension;
  const { polarizations, fields, hessians, stuck } = state;
  const { susceptibilities, offsets } = vacuumTangent(sites);
  const [factors, column] = [new SmallFactors(d), new Float64Array(d)];
  for (let site = 0, start = 0; site < stuck.length; site++, start += triangleSize(d)) {
    let size = 0;
    for (let i = 0; i < d; i++) size += Math.abs((offsets[site * d + i] = polarizations[site * d + i]));
    const least = 1 / (contrast * Math.max(EPS0, typical && size / typical));
    const shift = factors.factorize(hessians, start, -least) ? 0 : least + 1e-9 * traceOf(hessians, start, d);
    if (stuck[site] || !factors.factorize(hessians, start, shift)) continue;
    for (let j = 0; j < d; j++) {
      column.fill(0)[j] = 1;
      factors.solve(column, 0);
      for (let i = 0; i < d; i++) {
        susceptibilities[start + entryAt(i, j)] = column[i];
        offsets[site * d + i] -= column[i] * fields[site * d + j];
      }
    }
  }
  return { susceptibilities, offsets };
}

/** ∫ W − ½E·p: by how much the energy exceeds the ½∫E·D of a linear medium. */
export function excessEnergy(sites: Sites, { polarizations, fields }: LocalState): number {
  const d = sites.dimension;
  let sum = 0;
  forEachRun(sites, (law, part) => {
    const [p, e, weights] = [part(polarizations), part(fields), part(sites.weights, 1)];
    law.energies(p, part(sites.points)).forEach((w, q) => (sum += weights[q] * w));
    p.forEach((component, at) => (sum -= (weights[Math.floor(at / d)] * component * e[at]) / 2));
  });
  return sum;
}

/** Refuses a law that is not convex all the way from 0 to the state's polarisations, and just beyond where they are stuck. */
export function checkConvex(sites: Sites, { polarizations, stuck }: LocalState, beyond: boolean): void {
  const d = sites.dimension;
  const [factors, hessian] = [new SmallFactors(d), new Float64Array(triangleSize(d))];
  forEachRun(sites, (law, part, start) => {
    const count = part(sites.weights, 1).length;
    const halted = beyond ? Array.from({ length: count }, (_, k) => k).filter((k) => stuck[start + k]) : [];
    for (const [tried, shares] of [
      [spread(count), [0, ...SHARES]],
      [halted, [1 + 1e-6]],
    ]) {
      const [points, reached] = [pick(part(sites.points), tried, d), pick(part(polarizations), tried, d)];
      for (const share of shares) {
        const p = scaled(share, reached);
        const [fields, hessians] = [law.fields(p, points), law.hessians(p, points)];
        tried.forEach((_, k) => {
          hessians.forEach((entries, m) => (hessian[m] = entries[k]));
          const isUndefined = share > 0 && share < 1 && pointAt(p, k, d).some(Boolean) && Number.isNaN(fields[0][k]);
          if (isUndefined || factors.isIndefinite(hessian, 0))
            throw law.notConvex(pointAt(p, k, d), pointAt(points, k, d));
        });
      }
    }
  });
}
