// What other codes can import, as named arrays. docs/export.md describes each.
import type { NamedArrays, ShapedArray } from '../io/npz.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Basis } from '../reference/basis.js';
import { referenceCell } from '../reference/cell.js';
import { cellQuadrature } from '../reference/quadrature.js';
import type { ShiftedRule } from '../sbm/rule.js';

const rowsOf = (data: ShapedArray['data'], width: number): ShapedArray => ({
  data,
  shape: [data.length / width, width],
});

/** A basis at the points of the Gauss rule that integrates its mass matrix exactly. */
export function referenceArrays(basis: Basis): NamedArrays {
  const { dimension, vertices, facets } = referenceCell(basis.shape);
  const { points, weights } = cellQuadrature(basis.shape, basis.order + 1);
  const { values, gradients } = basis.tabulate(points);
  return {
    vertices: rowsOf(Float64Array.from(vertices.flat()), dimension),
    facets: rowsOf(Int32Array.from(facets.flat()), facets[0].length),
    ...(basis.nodes && { nodes: rowsOf(basis.nodes, dimension) }),
    points: rowsOf(points, dimension),
    weights: { data: weights },
    values: rowsOf(values, basis.size),
    gradients: { data: gradients, shape: [weights.length, dimension, basis.size] },
  };
}

export function ruleArrays(rule: ShiftedRule): NamedArrays {
  const lists = ['activeCells', 'cells', 'facets', 'parts', 'weights'] as const;
  const vectors = [
    'surrogatePoints',
    'surrogateNormals',
    'surrogateReference',
    'truePoints',
    'trueNormals',
    'trueReference',
  ] as const;
  return Object.fromEntries([
    ...lists.map((name) => [name, { data: rule[name] }]),
    ...vectors.map((name) => [name, rowsOf(rule[name], rule.dimension)]),
  ]);
}

/** The corners of the cells, and for each block of cells of one shape, their numbers and their corners. */
export function meshArrays({ dimension, points, blocks }: Mesh): NamedArrays {
  const arrays: Record<string, ShapedArray> = { points: rowsOf(points, dimension) };
  for (const shape of new Set(blocks.map((block) => block.shape))) {
    const own = blocks.filter((block) => block.shape === shape);
    const numbers = own.flatMap(({ first, count }) => Array.from({ length: count }, (_, k) => first + k));
    const corners = Int32Array.from(own.flatMap(({ vertices }) => Array.from(vertices)));
    arrays[`${shape}Cells`] = { data: Int32Array.from(numbers) };
    arrays[`${shape}Vertices`] = rowsOf(corners, corners.length / numbers.length);
  }
  return arrays;
}

function nested(data: ShapedArray['data'], [count, ...rest]: readonly number[]): unknown[] {
  if (rest.length === 0) return Array.from(data);
  const stride = data.length / count;
  return Array.from({ length: count }, (_, k) => nested(data.subarray(k * stride, (k + 1) * stride), rest));
}

/** The same arrays as nested lists, for JSON. */
export const asLists = (arrays: NamedArrays): Record<string, unknown[]> =>
  Object.fromEntries(
    Object.entries(arrays).map(([name, { data, shape = [data.length] }]) => [name, nested(data, shape)]),
  );
