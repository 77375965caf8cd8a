import { InputError, suggest } from '../errors.js';
import { factorizeSparse } from '../linalg/factorize-sparse.js';
import { extremeSingularValues } from '../linalg/singular-values.js';
import { multiply, toSparse } from '../linalg/sparse.js';
import { lazy } from '../memo.js';
import { box as boxMesh } from '../mesh/box.js';
import { pointAt } from '../mesh/mesh.js';
import { type Field, valuesOf } from '../problem/field.js';
import type { LinearSystem, PointValues, Solution } from '../problem/solution.js';
import { ErrorSums, pointQueries, truthOf } from '../problem/solution-parts.js';
import { pick } from '../problem/places.js';
import type { BoxEquations } from './box-equations.js';
import { cellCentres, cellIndices, COINCIDENT, contains, cornerOffsets, type Grid, locate } from './grid.js';
import { interpolate } from './interpolate.js';
import { diagonalOf, elementsOf, freeNodes, residual } from './network.js';
import type { NodalState } from './scheme.js';
import { sideFluxes } from './sides.js';

const MATRIX_KINDS = ['full', 'condensed', 'scaled'];

function linearSystem(
  { equations, load, u }: NonNullable<NodalState['system']>,
  grid: Grid,
  exact?: Field,
): LinearSystem {
  const { network, fixed } = equations;
  const restrict = (vector: Float64Array): Float64Array => Float64Array.from(freeNodes(fixed), (node) => vector[node]);
  return {
    async conditioning(kind = 'full') {
      if (!MATRIX_KINDS.includes(kind))
        throw new InputError(`There is no "${kind}" matrix. ${suggest(kind, MATRIX_KINDS)}`);
      const matrix = toSparse(elementsOf(equations));
      const { size, rowStarts, columns, values } = matrix;
      const roots = restrict(diagonalOf(network)).map((entry) => (kind === 'scaled' ? Math.sqrt(Math.abs(entry)) : 1));
      roots.forEach((root, row) => {
        for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) values[at] /= root * roots[columns[at]];
      });
      const { solve } = await factorizeSparse(matrix);
      const { largest, smallest } = extremeSingularValues({ size, apply: (x) => multiply(matrix, x), solve });
      return { largest, smallest, conditionNumber: largest / smallest };
    },
    assemble: () => ({
      matrix: toSparse(elementsOf(equations)),
      rightHandSide: restrict(
        residual(
          equations,
          load,
          u.map((value, node) => fixed[node] * value),
        ),
      ),
      solution: restrict(u),
    }),
    truncation() {
      if (!exact || u.length > grid.size)
        throw new InputError('A truncation residual needs an exact solution, and no "kelvin" side.', {
          key: ['exact'],
        });
      return residual(equations, load, valuesOf(exact, network)).reduce((sum, r) => sum + Math.abs(r), 0);
    },
  };
}

const blank = (points: Float64Array, d: number): PointValues => ({
  values: new Float64Array(points.length / d).fill(NaN),
  gradients: new Float64Array(points.length).fill(NaN),
});

export function gridSolution(box: BoxEquations, state: NodalState, seconds: Solution['seconds']): Solution {
  const { grid, problem, resolved, sides, links, owners, electrodes } = box;
  const { dimension: d, min, max, cells, spacing, strides } = grid;
  const { u, system } = state;
  const local = new Float64Array(d);
  const firstOf = (cell: number): number =>
    strides.reduce((node, stride, k) => node + stride * cellIndices(grid)[k][cell], 0);
  const isInMetal = (first: number, point: Float64Array): boolean =>
    electrodes.length > 0 &&
    cornerOffsets(grid).some(
      (offset) =>
        (electrodes[owners[first + offset]]?.shape?.distance(point, spacing[0]) ?? 0) < -COINCIDENT * spacing[0],
    );
  const evaluate: Solution['evaluate'] = (points, beyond) => {
    const out = blank(points, d);
    for (let q = 0; q < out.values.length; q++) {
      const point = pointAt(points, q, d);
      if (!(beyond ? point.every(Number.isFinite) : contains(grid, point))) continue;
      const first = locate(grid, point, local);
      if (beyond || !isInMetal(first, point)) interpolate(grid, u, first, local, out, q);
    }
    return out;
  };
  const mesh = lazy(() => boxMesh({ min, max, cells }));
  const sweep = (r: number): number => (grid.axisymmetric ? 2 * Math.PI * r : 1);
  const exact = state.sources ? resolved.exact : undefined;
  return {
    ...pointQueries(d, evaluate, resolved.equation.diffusion),
    dimension: d,
    coordinates: problem.coordinates ?? 'cartesian',
    order: 1,
    dofs: system?.u.length ?? grid.size,
    meshSize: spacing.reduce((a, b) => a + b) / d,
    warnings: state.warnings,
    seconds,
    solver: state.solver,
    exact: exact?.value,
    piecewise: {
      get mesh() {
        return mesh();
      },
      order: 1,
      sample(cell, reference) {
        const out = blank(reference, d);
        for (let q = 0; q < out.values.length; q++) {
          for (let k = 0; k < d; k++) local[k] = (reference[q * d + k] + 1) / 2;
          interpolate(grid, u, firstOf(cell), local, out, q);
        }
        return out;
      },
    },
    system: system && linearSystem(system, grid, exact?.value),
    measure: () => min.reduce((volume, low, k) => volume * (max[k] - low), sweep((min[0] + max[0]) / 2)),
    // By the midpoint rule, over the cells that no electrode reaches into.
    errors(reference) {
      const sums = new ErrorSums(truthOf(reference, problem, exact, d));
      const clear = Array.from(cellIndices(grid)[0].keys()).filter((cell) => {
        const first = firstOf(cell);
        return cornerOffsets(grid).every((offset) => owners[first + offset] < 0);
      });
      const points = pick(cellCentres(grid), clear, d);
      const volume = spacing.reduce((a, b) => a * b);
      sums.add(
        points,
        evaluate(points),
        new Float64Array(clear.length).map((_, q) => volume * sweep(points[q * d])),
      );
      return sums.result();
    },
    fluxes: () => sideFluxes(grid, sides, links, state),
  };
}
