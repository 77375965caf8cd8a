// Open sides on which u is taken to be the first terms of its expansion about an origin, after Biswas, Singh and Kumar.
import { solidHarmonics } from '../../green/harmonics.js';
import { settingOf } from '../../green/kernels.js';
import { leastSquaresFit } from '../../green/least-squares.js';
import { product } from '../../linalg/row-major.js';
import { pointAt } from '../../mesh/mesh.js';
import { DEFAULT_LMAX } from '../../problem/open.js';
import { concatenate, pick } from '../../problem/places.js';
import { coordinateAt, type Grid, nodePoints } from '../grid.js';
import { type ConditionedSide, refuseSide } from '../sides.js';
import { centreOf, type Closure, joinNodes, type Mirror, mirrorsOf, type OpenBox, openNodes } from './closure.js';
import { pipeWarnings } from './pipe.js';

/** The values of one side's nodes. */
type Rule = (u: Float64Array) => Float64Array;

interface Surroundings {
  readonly grid: Grid;
  readonly mirrors: readonly Mirror[];
}

/** The share of each order, from the first, in a condition. */
const ORDERS = { abc1: [1], abc2: [0, 1], abc3: [0, 0, 1], 'abc-mix': [0, 0.05, 0.95] };

/** The side's origin, and how many cells behind the side it lies. */
function originOf(
  { grid, mirrors }: Surroundings,
  side: ConditionedSide,
  layers: number,
): { origin: number[]; depth: number } {
  const { min, max, spacing, cells } = grid;
  const { name, axis, end, opening } = side;
  const origin = Array.from(opening?.origin ?? centreOf(grid, mirrors));
  const depth = (end ? max[axis] - origin[axis] : origin[axis] - min[axis]) / spacing[axis];
  if (Math.min(depth, cells[axis]) > layers + 0.5) return { origin, depth };
  const need = `"${opening?.kind}" needs its origin, and the far side, at least ${layers + 1} cells behind "${name}".`;
  throw refuseSide(side, `${need} Move the origin, or use more cells.`);
}

const lagrangeWeight = (places: readonly number[], j: number, x: number): number =>
  places.reduce((weight, place, i) => (i === j ? weight : (weight * (x - place)) / (places[j] - place)), 1);

/**
 * Π (∂/∂r + (2j − 1)/r) u = 0 for j = 1…n says that r u is a polynomial in 1/r of degree n − 1 along each ray. So a
 * node's value is extrapolated along its ray from the n layers behind it, in which u is interpolated to degree n + 1.
 */
function asymptotic(around: Surroundings, side: ConditionedSide, nodes: Int32Array, shares: readonly number[]): Rule {
  const { grid } = around;
  const { dimension: d, min, spacing, cells, strides } = grid;
  const { origin, depth } = originOf(around, side, shares.length);
  const radii = shares.map((_, j) => 1 - (j + 1) / depth);
  const inverses = radii.map((r) => 1 / r);
  const layerWeights = radii.map((r, j) =>
    shares.reduce(
      (sum, share, n) => (n < j ? sum : sum + share * r * lagrangeWeight(inverses.slice(0, n + 1), j, 1)),
      0,
    ),
  );
  const rowOf = (node: number): number[][] =>
    radii.flatMap((r, j) => {
      let terms = [[0, layerWeights[j]]];
      pointAt(nodePoints(grid), node, d).forEach((x, k) => {
        const place = (origin[k] + r * (x - origin[k]) - min[k]) / spacing[k];
        const degree = k === side.axis ? 0 : Math.min(shares.length + 1, cells[k]);
        const first = Math.max(0, Math.min(cells[k] - degree, Math.round(place - degree / 2)));
        const indices = Array.from({ length: degree + 1 }, (_, i) => first + i);
        terms = indices.flatMap((index, i) => {
          const factor = lagrangeWeight(indices, i, place);
          return terms.map(([from, weight]) => [from + index * strides[k], weight * factor]);
        });
      });
      return terms;
    });
  const rows = Array.from(nodes, (node) => {
    const terms = rowOf(node);
    return { columns: Int32Array.from(terms, (term) => term[0]), weights: Float64Array.from(terms, (term) => term[1]) };
  });
  const valueAt = ({ columns, weights }: (typeof rows)[number], u: Float64Array): number =>
    weights.reduce((value, weight, at) => value + weight * u[columns[at]], 0);
  return (u) => Float64Array.from(rows, (row) => valueAt(row, u));
}

/**
 * The paper's Method-1. With Y = Σ Bᵢ Yᵢ over the decaying harmonics, the central difference across the side gives
 * Y(x + h n) − 2h ∂ₙY(x) = u(x − h n). That fixes B at as many evenly spread nodes x, and then u = Y on the side.
 */
function matching(around: Surroundings, side: ConditionedSide, nodes: Int32Array): Rule {
  const { grid, mirrors } = around;
  const { dimension: d, cells, strides, spacing } = grid;
  const { name, axis, end, opening } = side;
  const { origin, depth } = originOf(around, side, 1);
  const setting = settingOf(d, grid.axisymmetric ? 'axisymmetric' : 'cartesian');
  const lmax = opening?.lmax ?? DEFAULT_LMAX;
  const across = setting === 'plane' ? 2 * lmax : lmax + 1;
  if (across === 0) throw refuseSide(side, 'In the plane no harmonic of degree 0 decays. Raise "lmax".');
  if (cells.some((n, k) => k !== axis && n <= across))
    throw refuseSide(
      side,
      `An "lmax" of ${lmax} needs more than ${across} cells across "${name}". Lower it, or use more cells.`,
    );
  // The nodes spread over the side and its images, where u has the sign of the mirror.
  let matched = [{ point: [] as number[], behind: 0, sign: 1 }];
  cells.forEach((n, k) => {
    const mirror = mirrors.find(({ side: plane }) => plane.axis === k);
    const [from, to] = mirror ? [(mirror.side.end - 1) * n, (mirror.side.end + 1) * n] : [0, n];
    const spreadOut = Array.from({ length: across }, (_, j) =>
      Math.round(from + 1 + (to - from - 2) * (across > 1 ? j / (across - 1) : 0.5)),
    );
    matched = (k === axis ? [end * n] : spreadOut).flatMap((index) => {
      const own = k === axis ? Math.abs(index - 1) : n - Math.abs(n - Math.abs(index));
      const flip = k !== axis && own !== index ? (mirror?.sign ?? 1) : 1;
      return matched.map(({ point, behind, sign }) => ({
        point: [...point, coordinateAt(grid, k, index)],
        behind: behind + own * strides[k],
        sign: sign * flip,
      }));
    });
  });

  const step = (2 * end - 1) * spacing[axis];
  const expansion = { setting, lmax, origin, length: depth * spacing[axis] };
  const points = Float64Array.from(matched.flatMap(({ point }) => point));
  const { count, gradients } = solidHarmonics(expansion, points);
  const beyond = solidHarmonics(
    expansion,
    points.map((x, k) => (k % d === axis ? x + step : x)),
  );
  const table = beyond.values.map(
    (value, k) => value - 2 * step * gradients[(Math.floor(k / count) * d + axis) * count + (k % count)],
  );
  const fit = leastSquaresFit(table, count);
  const { values } = solidHarmonics(expansion, pick(nodePoints(grid), Array.from(nodes), d));
  return (u) =>
    product(
      values,
      product(
        fit,
        Float64Array.from(matched, ({ behind, sign }) => sign * u[behind]),
        matched.length,
      ),
      count,
    );
}

export function expansionClosure(box: OpenBox): Closure {
  const { kind, grid } = box;
  const shares = ORDERS[kind as keyof typeof ORDERS];
  // The closed end of a pipe is no endless plane.
  const { mirrors, walls } = mirrorsOf(box);
  const around = { grid, mirrors: mirrors.filter(({ sign }) => sign > 0 || walls.length === 0) };
  const parts = openNodes(box).filter(({ nodes }) => nodes.length > 0);
  const rules = parts.map(({ side, nodes }) =>
    shares ? asymptotic(around, side, nodes, shares) : matching(around, side, nodes),
  );
  const advice = shares
    ? 'Use "abc1" or "harmonic-matching".'
    : 'Move its origin, lower "lmax", or use "abc-mix", which suits flat openings.';
  const values = (u: Float64Array): Float64Array => concatenate(rules.map((rule) => rule(u)));
  return {
    feedback: { kind, nodes: joinNodes(parts), values, tolerance: 1e-9, advice },
    warnings: (u, surplus) => pipeWarnings(box, u, surplus),
  };
}
