import { inverse, product } from '../linalg/row-major.js';
import { memoize, perObject } from '../memo.js';
import { sideOf } from '../mesh/topology.js';
import { valuesOf } from '../problem/field.js';
import { pick } from '../problem/places.js';
import { type Basis, facetFunctions } from '../reference/basis.js';
import { interpolationNodes } from '../reference/convert.js';
import { createBasis, lagrange } from '../reference/element.js';
import { type BoundaryProblem, isStrong } from './boundary-form.js';
import { mapSide } from './boundary-rule.js';
import { assignCell, blockAt } from './space.js';

/** Strong Dirichlet conditions. */
export interface Constraints {
  /** 1 for each unknown that is fixed. */
  readonly fixed: Uint8Array;
  /** Its value, and 0 for the free unknowns. */
  readonly values: Float64Array;
  readonly cells: readonly number[];
}

/** A facet's functions, its Lagrange nodes and, unless the basis is nodal, the matrix from values there to coefficients. */
const facetInterpolation = perObject((basis: Basis) =>
  memoize((facet: number) => {
    const functions = facetFunctions(basis, facet);
    const nodal = basis.nodes ? basis : createBasis(basis.shape, lagrange(basis.orders));
    const nodes = pick(interpolationNodes(basis), facetFunctions(nodal, facet), basis.orders.length);
    if (basis.nodes) return { functions, nodes };
    const m = functions.length;
    const { values } = basis.tabulate(nodes);
    const table = new Float64Array(m * m).map((_, at) => values[Math.floor(at / m) * basis.size + functions[at % m]]);
    return { functions, nodes, matrix: inverse(table, m) };
  }),
);

/** Interpolates Dirichlet data at the Lagrange nodes of each strong side, so that every basis gets the same function. */
export function strongConstraints(problem: BoundaryProblem): Constraints {
  const { region, space, conditions } = problem;
  const fixed = new Uint8Array(space.size);
  const values = new Float64Array(space.size);
  // Where two conditions meet, the later one sets the shared vertices: a named one rather than "*".
  const named = (piece: number): number => Number(region.pieces[piece].key !== '*');
  const strong = region.sides
    .filter((rule) => isStrong(problem, rule))
    .sort((a, b) => named(a.pieces[0]) - named(b.pieces[0]));
  for (const { cell, facet, pieces } of strong) {
    const { basis, first, dofs } = blockAt(space, cell);
    const { functions, nodes, matrix } = facetInterpolation(basis)(facet);
    const { points, normals } = mapSide(space.mesh, sideOf(cell, facet), nodes);
    const data = valuesOf(conditions[pieces[0]].value, { dimension: space.mesh.dimension, points, normals });
    assignCell(space, cell, functions, matrix ? product(matrix, data, data.length) : data, values);
    for (const i of functions) fixed[dofs[(cell - first) * basis.size + i]] = 1;
  }
  return { fixed, values, cells: strong.map(({ cell }) => cell) };
}
