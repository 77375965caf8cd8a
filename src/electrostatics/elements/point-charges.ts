// A point charge is a load on the elements, which gives the charges on conductors to full accuracy by reciprocity, but
// a poor potential nearby. The same load in a uniform medium, with the free-space potential G on the boundary, has
// almost the same local error and a known solution. So G − G_h is added, as if the singularity had been subtracted.
import type { CellPoints, Region } from '../../assembly/region.js';
import { sharedMap } from '../../assembly/shared-map.js';
import { formatPoint, InputError } from '../../errors.js';
import { sideVertices } from '../../exterior/sides.js';
import { along, DIRECTIONS } from '../../geometry/vector.js';
import { KERNELS, settingOf } from '../../green/kernels.js';
import { addScaled } from '../../linalg/vector.js';
import { cellSize } from '../../mesh/cell-map.js';
import { cellsNear, locate } from '../../mesh/locate.js';
import { cellVertices } from '../../mesh/mesh.js';
import { solve } from '../../poisson/solve.js';
import { dirichlet } from '../../problem/conditions.js';
import { valuesOf } from '../../problem/field.js';
import type { PointSource, SolveControl } from '../../problem/problem.js';
import type { PointValues, Solution } from '../../problem/solution.js';
import { pointQueries, truthOf } from '../../problem/solution-parts.js';
import type { PointCharge } from '../problem.js';
import type { Formulation } from './formulation.js';
import { METAL } from './layout.js';

export interface Singularities {
  readonly warnings: readonly string[];
  /** The potential with G − G_h added. */
  sharpen(potential: Solution): Solution;
  /** ½Σqφ, for the potential as it was solved: with φ as it is, and with each charge's own G left out. */
  energies(potential: Solution): { discrete: number; regular: number };
}

/** The permittivity about a point, if it is a scalar and no interface or boundary passes through. */
function permittivityAround(
  formulation: Formulation,
  region: Region,
  { at }: PointCharge,
  index: number,
): number | undefined {
  const { model, layout, permittivity } = formulation;
  const d = model.dimension;
  const host = region.locate(at, false);
  if (!host || layout.labels[region.parent(host.cell)] === METAL) {
    const place = host ? 'in a conductor' : 'outside the domain';
    throw new InputError(`The point ${formatPoint(at)} is ${place}.`, { key: ['pointCharges', index, 'at'] });
  }
  const step = 1e-7 * cellSize(region.mesh, host.cell);
  const ways = DIRECTIONS[d].filter(([r]) => model.coordinates === 'cartesian' || r > 0 || at[0] > step);
  const around = ways.map((way) => along(at, step, way));
  if (d === 1 || !around.every((point) => region.locate(point, false))) return undefined;
  const points = Float64Array.from([Array.from(at), ...around].flat());
  const cellOf = (q: number): number => locate(layout.mesh, q > 0 ? around[q - 1] : at)?.cell ?? 0;
  const entries = permittivity.map((entry) => valuesOf(entry, { dimension: d, points, cellOf }));
  const [[own]] = entries;
  const isUniform = entries.every((values, k) =>
    values.every((e) => Math.abs(e - (k % (d + 1) ? 0 : own)) < 1e-5 * own),
  );
  return isUniform ? own : undefined;
}

function doubtsAbout({ layout }: Formulation, region: Region, { at }: PointCharge, permittivity?: number): string[] {
  if (!permittivity)
    return [
      `The point charge at ${formatPoint(at)} is on a boundary or an interface, or in an anisotropic or nonlinear material. The potential within a few cells of it is inexact, and the energy holds a self-energy that depends on the mesh.`,
    ];
  // The two errors are alike only if the two problems are, in all the cells around that of the charge.
  const { mesh } = region;
  const { cell } = region.locate(at, false) as CellPoints;
  const corners = cellVertices(mesh, cell);
  const labelOf = (active: number): number => layout.labels[region.parent(active)];
  const isNear = (vertex: number): boolean => corners.includes(vertex);
  const isCrowded =
    region.sides.some((rule) => sideVertices(mesh, rule).some(isNear)) ||
    cellsNear(mesh, at, 2 * cellSize(mesh, cell)).some(
      (other) => labelOf(other) !== labelOf(cell) && cellVertices(mesh, other).some(isNear),
    );
  if (!isCrowded) return [];
  return [
    `The point charge at ${formatPoint(at)} is within a cell of a boundary or an interface, so the potential near it and the energy converge slowly. Refine the mesh there.`,
  ];
}

/** Σ strength · G. A source that lies exactly on a point is left out there. */
function freeSpace({ model }: Formulation, sources: readonly PointSource[], points: Float64Array): PointValues {
  const d = model.dimension;
  const kernel = KERNELS[settingOf(d, model.coordinates)];
  const [values, gradients, slope] = [points.length / d, points.length, d].map((n) => new Float64Array(n));
  for (const { at, strength } of sources) {
    for (let q = 0; q < values.length; q++) {
      const value = kernel.gradient(points, q, at, 0, slope);
      if (!Number.isFinite(value)) continue;
      values[q] += strength * value;
      for (let i = 0; i < d; i++) gradients[q * d + i] += strength * slope[i];
    }
  }
  return { values, gradients };
}

const plus = (sum: PointValues, factor: number, term: PointValues): PointValues => ({
  values: addScaled(sum.values, factor, term.values),
  gradients: addScaled(sum.gradients, factor, term.gradients),
});

/** `linear` is the permittivity with NaN where the medium is not linear, since G does not hold there. */
export async function singularitiesOf(
  formulation: Formulation,
  region: Region,
  control: SolveControl,
  linear = formulation.permittivity,
): Promise<Singularities> {
  const { model, problem, permittivity } = formulation;
  const { pointCharges, dimension: d, coordinates } = model;
  const media = pointCharges.map((charge, index) =>
    permittivityAround({ ...formulation, permittivity: linear }, region, charge, index),
  );
  const sources = pointCharges.flatMap(({ at, charge }, k) => (media[k] ? { at, strength: charge / media[k] } : []));
  const green = (points: Float64Array): PointValues => freeSpace(formulation, sources, points);
  const discrete =
    sources.length === 0
      ? undefined
      : await solve(
          {
            mesh: region.mesh,
            coordinates,
            element: problem.element,
            pointSources: sources,
            boundaries: { '*': dirichlet({ evaluate: ({ points }, out) => out.set(green(points).values) }) },
          },
          control,
        );
  /** In slivers beyond the active cells, it is continued as the potential is. */
  const correction = (points: Float64Array): PointValues =>
    discrete ? plus(green(points), -1, discrete.evaluate(points, true)) : green(points);
  /** Far beyond the mesh there is nothing to correct. */
  const corrected = (found: PointValues, factor: number, points: Float64Array): PointValues => {
    const term = correction(points);
    term.values.forEach((_, q) => {
      if (region.locate(points.subarray(q * d, (q + 1) * d), false)) return;
      term.values[q] = 0;
      term.gradients.fill(0, q * d, (q + 1) * d);
    });
    return plus(found, factor, term);
  };

  return {
    warnings: d === 1 ? [] : pointCharges.flatMap((charge, k) => doubtsAbout(formulation, region, charge, media[k])),
    sharpen(potential) {
      if (!discrete) return potential;
      const evaluate: Solution['evaluate'] = (points, beyond) =>
        corrected(potential.evaluate(points, beyond), 1, points);
      const sample: Solution['piecewise']['sample'] = (cell, reference) => {
        const sum = plus(potential.piecewise.sample(cell, reference), -1, discrete.piecewise.sample(cell, reference));
        return plus(sum, 1, green(sharedMap(region.mesh, cell, reference).points));
      };
      return {
        ...potential,
        ...pointQueries(d, evaluate, permittivity),
        piecewise: { ...potential.piecewise, sample },
        errors(reference = problem.exact) {
          const truth = truthOf(reference, problem, undefined, d);
          const blunted = (points: Float64Array): PointValues => {
            const { values, gradients = points.map(() => NaN) } = truth(points, true);
            return corrected({ values, gradients }, -1, points);
          };
          return potential.errors({ ...potential, evaluate: blunted });
        },
      };
    },
    energies(potential) {
      const points = Float64Array.from(pointCharges.flatMap(({ at }) => Array.from(at)));
      const weigh = ({ values }: PointValues): number =>
        pointCharges.reduce((sum, { charge }, k) => sum + (charge * values[k]) / 2, 0);
      if (points.length === 0) return { discrete: 0, regular: 0 };
      const asSolved = weigh(potential.evaluate(points));
      return { discrete: asSolved, regular: asSolved + weigh(correction(points)) };
    },
  };
}
