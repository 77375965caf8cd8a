import { pointAt } from '../mesh/mesh.js';
import { type BoundaryJet, type Integrands, unitJet } from '../problem/integrands.js';
import { addOuterProducts, type BoundaryProblem, type BoundaryTerms } from './boundary-form.js';
import { finiteIntegrand } from './cell-form.js';
import { additionFor } from './operator.js';
import { blockAt } from './space.js';
import { tracesAt } from './traces.js';

/** Adds a caller's boundary integrand to the matrices of the boundary form. */
export function addBoundaryIntegrand(
  { region, space }: BoundaryProblem,
  integrand: NonNullable<Integrands['boundary']>,
  { additions, anchored }: BoundaryTerms,
): void {
  const d = space.mesh.dimension;
  const jets = Array.from({ length: d + 1 }, (_, slot) => unitJet(d, slot));
  const zero = unitJet(d, -1);
  const units: BoundaryJet[] = [
    ...jets.map((jet) => ({ ...jet, surrogate: zero })),
    ...jets.map((surrogate) => ({ ...zero, surrogate })),
  ];

  for (const { cell, weights, surrogate, mapped, pieces } of region.sides) {
    const { basis } = blockAt(space, cell);
    const n = basis.size;
    const slots = [mapped, surrogate].flatMap(({ reference }) => {
      const traces = tracesAt(space.mesh, cell, basis, reference, false);
      const axes = jets.slice(0, d).map(({ gradient }) => reference.map((_, at) => gradient[at % d]));
      return [...axes.map((axis) => traces.along(axis)), traces.values];
    });
    const length = weights.length * n;
    const [tests, trials] = [new Float64Array(units.length * length), new Float64Array(units.length * length)];
    slots.forEach((rows, a) => tests.set(rows, a * length));
    weights.forEach((weight, q) => {
      const place = {
        point: pointAt(mapped.points, q, d),
        normal: pointAt(mapped.normals, q, d),
        surrogatePoint: pointAt(surrogate.points, q, d),
        surrogateNormal: pointAt(surrogate.normals, q, d),
        names: region.pieces[pieces[q]].names,
      };
      units.forEach((v, a) =>
        units.forEach((u, b) => {
          const coefficient = weight * finiteIntegrand(integrand(u, v, place), 'boundary', place.point);
          if (coefficient === 0) return;
          if (b % (d + 1) === d) anchored.add(cell);
          for (let i = q * n; i < (q + 1) * n; i++) trials[a * length + i] += coefficient * slots[b][i];
        }),
      );
    });
    if (trials.some((entry) => entry !== 0)) addOuterProducts(additionFor(additions, cell, n), tests, trials, false);
  }
}
