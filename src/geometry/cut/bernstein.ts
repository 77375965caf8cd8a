import { edgeDirections } from './patch.js';

/** The equally spaced points that fix a polynomial on the unit cube or simplex. */
export interface Lattice {
  readonly points: readonly number[][];
  /** Row-major: takes values at the points to Bernstein coefficients, between which the polynomial lies. */
  readonly toBernstein: Float64Array;
  /** For each of the `edgeDirections` and each point, the next point in that direction, or −1. */
  readonly next: readonly Int32Array[];
}

const sum = (list: readonly number[]): number => list.reduce((a, b) => a + b, 0);

/**
 * The Bernstein coefficient β of the Lagrange polynomial α of degree p on a simplex. That polynomial is the product of
 * the affine factors (p λᵢ − j)/(j + 1) for j < αᵢ, and the coefficient is its blossom at the vertices that β counts.
 */
function coefficient(alpha: number[], beta: number[], p: number): number {
  const i = alpha.findIndex((count) => count > 0);
  if (i < 0) return 1;
  const j = alpha[i] - 1;
  const term = (count: number, v: number): number =>
    count && (count * ((v === i ? p : 0) - j) * coefficient(alpha.with(i, j), beta.with(v, count - 1), p)) / (j + 1);
  return sum(beta.map(term)) / sum(beta);
}

function build(dimension: number, simplex: boolean, p: number): Lattice {
  const steps = Array.from({ length: p + 1 }, (_, i) => i);
  let indices: number[][] = [[]];
  for (let k = 0; k < dimension; k++) indices = indices.flatMap((index) => steps.map((i) => [...index, i]));
  if (simplex) indices = indices.filter((index) => sum(index) <= p);
  const line = steps.map((a) => steps.map((b) => coefficient([p - a, a], [p - b, b], p)));
  const entry = (a: number[], b: number[]): number =>
    simplex
      ? coefficient([p - sum(a), ...a], [p - sum(b), ...b], p)
      : a.reduce((product, i, k) => product * line[i][b[k]], 1);
  const keys = indices.map(String);
  return {
    points: indices.map((index) => index.map((i) => i / p)),
    toBernstein: Float64Array.from(indices.flatMap((b) => indices.map((a) => entry(a, b)))),
    next: edgeDirections(dimension, simplex).map(([from, to]) =>
      Int32Array.from(indices, (index) =>
        keys.indexOf(String(index.map((i, k) => i + Number(k === to - 1) - Number(k === from - 1)))),
      ),
    ),
  };
}

const known: Lattice[] = [];

/** The lattice for a polynomial of the given degree. Anything above a quadratic is modelled by a quartic. */
export function lattice(dimension: number, simplex: boolean, degree: number): Lattice {
  const p = degree > 2 ? 4 : degree;
  return (known[8 * p + 2 * dimension + Number(simplex)] ??= build(dimension, simplex, p));
}
