// A grounded rectangular pipe, open at x = 0 and x = Lx: its exact potential (31), and the paper's error (33).
import { box, dirichlet, lagrange, open, type OpenKind, type Problem, type Solution, solve } from 'lobatto';
import { gauss } from 'lobatto/reference';

type Profile = (x: number) => number;

export interface Pipe {
  readonly lengths: readonly number[];
  /** The charge is a sum of products of one profile along each axis. */
  readonly terms: readonly (readonly Profile[])[];
}

export const gaussian = (centre: readonly number[], widths: readonly number[]): Profile[] =>
  centre.map((c, k) => (x) => Math.exp(-(((x - c) / widths[k]) ** 2) / 2));

const RULE = gauss(12);

/** A profile at the Gauss points of each of n intervals. */
const sampled = (f: Profile, length: number, n: number): Float64Array[] =>
  Array.from({ length: n }, (_, i) => RULE.points.map((t) => f(((i + (t + 1) / 2) * length) / n)));

/** For m = 1…count, term m of a profile's sine series at the nodes. A filter hastens it where the walls carry charge. */
function sineTerms(f: Profile, length: number, n: number, count: number): Float64Array[] {
  const values = sampled(f, length, count);
  return Array.from({ length: count }, (_, k) => {
    const angle = Math.PI * (k + 1);
    let sum = 0;
    values.forEach((part, i) =>
      part.forEach((v, q) => (sum += RULE.weights[q] * v * Math.sin((angle * (i + (RULE.points[q] + 1) / 2)) / count))),
    );
    const coefficient = (sum / count) * Math.exp(-16 * ((k + 1) / count) ** 8);
    return new Float64Array(n + 1).map((_, j) => coefficient * Math.sin((angle * j) / n));
  });
}

/** ∫ exp(−γ|x − x′|) f(x′) dx′ / 2γ at the nodes, from f at the Gauss points of intervals of length h. */
function decayed(values: readonly Float64Array[], h: number, gamma: number): Float64Array {
  const [n, last] = [values.length, RULE.points.length - 1];
  const weights = RULE.weights.map((w, q) => (w * h * Math.exp((-gamma * h * (1 - RULE.points[q])) / 2)) / (4 * gamma));
  const [out, step] = [new Float64Array(n + 1), Math.exp(-gamma * h)];
  for (let i = 0, rightward = 0, leftward = 0; i < n; i++) {
    rightward *= step;
    leftward *= step;
    for (let q = 0; q <= last; q++) {
      rightward += weights[q] * values[i][q];
      leftward += weights[q] * values[n - 1 - i][last - q];
    }
    out[i + 1] += rightward;
    out[n - 1 - i] += leftward;
  }
  return out;
}

/** The series (31), times ε₀, at the nodes of a grid of n cells each way. */
export function exactPotential({ lengths: [lx, ly, lz], terms }: Pipe, n: number, modes: number): Float64Array {
  const width = n + 1;
  const potential = new Float64Array(width ** 3);
  for (const [fx, fy, fz] of terms) {
    const [along, zTerms] = [sampled(fx, lx, n), sineTerms(fz, lz, n, modes)];
    sineTerms(fy, ly, n, modes).forEach((yTerm, m) => {
      const plane = new Float64Array(width ** 2);
      zTerms.forEach((zTerm, l) => {
        const xTerm = decayed(along, lx / n, Math.PI * Math.hypot((m + 1) / ly, (l + 1) / lz));
        for (let k = 1; k < n; k++) for (let i = 0; i < width; i++) plane[k * width + i] += zTerm[k] * xTerm[i];
      });
      for (let k = 1; k < n; k++)
        for (let j = 1; j < n; j++)
          for (let i = 0; i < width; i++) potential[(k * width + j) * width + i] += yTerm[j] * plane[k * width + i];
    });
  }
  return potential;
}

/** The mean relative error in percent over the nodes within the box, and over those that are `margin` further in. */
export function percentErrors(solution: Solution, { lengths }: Pipe, exact: Float64Array, margin = 0): number[] {
  const n = Math.round(Math.cbrt(exact.length)) - 1;
  const { values } = solution.evaluate(box({ min: [0, 0, 0], max: lengths, cells: n }).points);
  return [1, 1 + margin].map((first) => {
    let sum = 0;
    for (let k = first; k <= n - first; k++)
      for (let j = first; j <= n - first; j++)
        for (let i = first, row = (k * (n + 1) + j) * (n + 1); i <= n - first; i++)
          sum += Math.abs(values[row + i] / exact[row + i] - 1);
    return (100 * sum) / (n + 1 - 2 * first) ** 3;
  });
}

/** Each end has its own origin, on the pipe's axis and `depth` behind the end. */
function problemOf({ lengths, terms }: Pipe, cells: number, kind: OpenKind, depth?: number): Omit<Problem, 'element'> {
  const end = (x?: number): ReturnType<typeof open> =>
    open(kind, x === undefined ? {} : { origin: [x, lengths[1] / 2, lengths[2] / 2] });
  return {
    mesh: box({ min: [0, 0, 0], max: lengths, cells }),
    source: (x, y, z) => terms.reduce((sum, term) => sum + term[0](x) * term[1](y) * term[2](z), 0),
    boundaries: { xmin: end(depth), xmax: end(depth && lengths[0] - depth), '*': dirichlet(0) },
  };
}

export const byDifferences = (pipe: Pipe, cells: number, kind: OpenKind, depth?: number): Promise<Solution> =>
  solve({ ...problemOf(pipe, cells, kind, depth), method: 'finite-difference' });

/** With `grading` above 1 the cells shrink towards the walls, where a charge on them makes the edges singular. */
export function byWaveguide(pipe: Pipe, cells: number, order: number, grading = 1): Promise<Solution> {
  const problem = problemOf(pipe, cells, 'waveguide');
  const mesh = box({ min: [0, 0, 0], max: pipe.lengths, cells });
  const points = mesh.points.map((x, at) => {
    const [t, length] = [x / pipe.lengths[at % 3], pipe.lengths[at % 3]];
    return at % 3 === 0 ? x : (length * t ** grading) / (t ** grading + (1 - t) ** grading);
  });
  return solve({ ...problem, mesh: { ...mesh, points }, element: lagrange(order) });
}

/** The paper reports its best origins without giving them. This is the best of some depths, on a coarse grid. */
export async function bestDepth(
  pipe: Pipe,
  kind: OpenKind,
  depths: readonly number[],
  exact: Float64Array,
): Promise<number> {
  const cells = Math.round(Math.cbrt(exact.length)) - 1;
  const errors = [];
  for (const depth of depths) errors.push(percentErrors(await byDifferences(pipe, cells, kind, depth), pipe, exact)[0]);
  return depths[errors.indexOf(Math.min(...errors))];
}

const parabola: Profile = (y) => y * (1 - y);

/** The three charges of Table I, in the unit cube. */
export const CASES: readonly Pipe[] = [
  [[() => 1, parabola, parabola]],
  [0.3, 0.7].map((c) => gaussian([c, c, c], [0.1, 0.1, 0.1])),
  [gaussian([0.3, 0.3, 0.3], [1 / 3, 1 / 3, 1 / 3])],
].map((terms) => ({ lengths: [1, 1, 1], terms }));
