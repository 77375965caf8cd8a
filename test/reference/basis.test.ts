import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { interpolationNodes } from '../../src/reference/convert.js';
import { evaluatePolynomial } from '../../src/reference/evaluate.js';
import {
  convertCoefficients,
  createBasis,
  entityFunctions,
  interiorFunctions,
  lagrange,
  referenceCell,
} from '../../src/reference/index.js';
import { BASES, largestGap, seeded } from '../support.js';

const combine = (rows, coefficients) =>
  Array.from({ length: rows.length / coefficients.length }, (_, row) =>
    coefficients.reduce((sum, c, i) => sum + c * rows[row * coefficients.length + i], 0),
  );

/** The point of an entity with the given parameters, measured from its first vertex. */
function pointOn(cell, entity, [s, t]) {
  const weights = [[1], [1 - s, s], [1 - s, s * (1 - t), s * t], [(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t]][
    entity.length - 1
  ];
  return Float64Array.from(cell.centre, (_, k) =>
    entity.reduce((sum, v, i) => sum + weights[i] * cell.vertices[v][k], 0),
  );
}

describe.each(BASES)('the $basis basis on a $shape', ({ shape, basis: family }) => {
  const cell = referenceCell(shape);
  const d = cell.dimension;
  const holds = (check) =>
    fc.assert(
      fc.property(fc.integer({ min: 1, max: d === 3 ? 5 : 8 }), fc.nat(1e6), (order, seed) => {
        check(createBasis(shape, { basis: family, order }), seeded(seed));
      }),
      { seed: 2026, numRuns: 12 },
    );

  it('reproduces a polynomial of its order, inside the cell and outside', () =>
    holds((basis, random) => {
      const slopes = cell.centre.map(() => (random() - 0.5) / 2);
      const linear = (points, q) => slopes.reduce((sum, a, k) => sum + a * points[q * d + k], 0.5);
      const nodes = interpolationNodes(basis);
      const nodal = Array.from({ length: basis.size }, (_, q) => linear(nodes, q) ** basis.order);
      const coefficients = convertCoefficients(createBasis(shape, lagrange(basis.order)), basis, nodal);
      const point = Float64Array.from(cell.centre, (r) => r + 1.6 * (random() - 0.5));
      const { values, gradients } = basis.tabulate(point);
      expect(combine(values, coefficients)[0]).toBeCloseTo(linear(point, 0) ** basis.order, 9);
      const exact = slopes.map((a) => basis.order * a * linear(point, 0) ** (basis.order - 1));
      expect(largestGap(combine(gradients, coefficients), exact)).toBeLessThan(1e-8);
    }));

  it('gives the same polynomial by nested sums as by its table', () =>
    holds((basis, random) => {
      const coefficients = Float64Array.from({ length: basis.size }, random);
      const points = Float64Array.from({ length: 3 * d }, () => -random());
      const [table, summed] = [basis.tabulate(points), evaluatePolynomial(basis, coefficients, points)];
      expect(largestGap(summed.values, combine(table.values, coefficients))).toBeLessThan(1e-12);
      expect(largestGap(summed.gradients, combine(table.gradients, coefficients))).toBeLessThan(1e-11);
    }));

  it('gives each function to one entity, and it vanishes on the facets that do not hold that entity', () =>
    holds((basis, random) => {
      const owned = cell.entities.flat().map((entity) => ({ entity, indices: entityFunctions(basis, entity).indices }));
      const all = [...interiorFunctions(basis), ...owned.flatMap(({ indices }) => indices)];
      expect(all.sort((a, b) => a - b)).toEqual([...basis.lattice.keys()]);
      for (const facet of cell.facets) {
        const { values } = basis.tabulate(pointOn(cell, facet, [random(), random()]));
        const alive = owned
          .filter(({ entity }) => entity.every((v) => facet.includes(v)))
          .flatMap(({ indices }) => indices);
        expect(Math.max(0, ...values.map((value, i) => (alive.includes(i) ? 0 : Math.abs(value))))).toBeLessThan(1e-13);
      }
    }));

  it('looks the same on every edge and face, however that is turned', () =>
    holds((basis, random) => {
      const parameters = [random(), random()];
      for (const entities of cell.entities) {
        const traces = entities.map((entity) => {
          const start = Math.floor(random() * entity.length);
          const turned = [...entity.slice(start), ...entity.slice(0, start)];
          if (random() < 0.5) turned.reverse();
          const { indices, signs } = entityFunctions(basis, turned);
          const { values } = basis.tabulate(pointOn(cell, turned, parameters));
          return indices.map((i, k) => signs[k] * values[i]);
        });
        for (const trace of traces) expect(largestGap(trace, traces[0])).toBeLessThan(1e-12);
      }
    }));
});
