// Beyond its open end a pipe goes on unchanged. There u = u∞ + Σ cₖ φₖ exp(−γₖ s), where Kφ = γ²Mφ are the modes of the
// end's own elements and u∞ solves the cross-section with the walls' values. So the flux out is −MΦΓΦᵀM (u − u∞).
import { isStrong } from '../assembly/boundary-form.js';
import type { SideRule } from '../assembly/boundary-rule.js';
import { strongConstraints } from '../assembly/constraints.js';
import type { Coupling } from '../assembly/coupling.js';
import { InputError } from '../errors.js';
import { dot, separation } from '../geometry/vector.js';
import { inverse, product, transpose } from '../linalg/row-major.js';
import { addScaled, scaled } from '../linalg/vector.js';
import { lazy } from '../memo.js';
import { pointAt } from '../mesh/mesh.js';
import type { Equation } from '../problem/equation.js';
import type { Exterior, OpenData, OpenDomain } from './closure.js';
import { connectedFaces, type Face, faceOf, weighted } from './face.js';
import { geometricMean } from './geometric-mean.js';
import { checkFitted, isFlat, normalOf, placeOf, refuseSide, sidesOfKind, valuesOnSide, wallsAround } from './sides.js';

/** Flat facets of a round pipe lean a little. Beyond this sine of the angle, the pipe itself does. */
const LEANING = 0.2;

/** About an end's diameter. */
function widthOf(end: readonly SideRule[]): number {
  const d = normalOf(end[0]).length;
  const origin = pointAt(end[0].surrogate.points, 0, d);
  return end.reduce(
    (most, { surrogate, weights }) =>
      Math.max(most, separation(pointAt(surrogate.points, weights.length - 1, d), origin)),
    0,
  );
}

function checkShape({ region, setting }: OpenDomain, end: readonly SideRule[]): void {
  const refuse = (need: string): InputError =>
    refuseSide(region, end[0], `The "waveguide" end near ${placeOf(end[0])} must be ${need}.`);
  if (!isFlat(end)) throw refuse("flat. Give the pipe's walls a condition of their own");
  if (setting === 'axisymmetric' && Math.abs(normalOf(end[0])[0]) > 1e-6) throw refuse('normal to the axis');
}

/** The matrices M = ∫ κ u v and K = ∫ κ∇u·∇v + α u v on an end, and ∫ κ v. */
function crossSection(
  { dofs, sides, centre }: Face,
  { diffusion, reaction }: Equation,
): Record<'mass' | 'stiffness' | 'means', Float64Array> {
  const [n, d] = [dofs.length, centre.length];
  const [mass, stiffness, means] = [n * n, n * n, n].map((length) => new Float64Array(length));
  for (const { rule, weights, places, values, along } of sides) {
    const m = places.length;
    const [kappa, alpha] = [diffusion[0], reaction].map((field) =>
      valuesOnSide(field, rule).map((value, q) => value * weights[q]),
    );
    const add = (matrix: Float64Array, table: Float64Array, factors: Float64Array): void =>
      product(transpose(table, m), weighted(table, factors), factors.length).forEach(
        (entry, at) => (matrix[places[Math.floor(at / m)] * n + places[at % m]] += entry),
      );
    add(mass, values, kappa);
    add(stiffness, values, alpha);
    const { normals } = rule.surrogate;
    for (let k = 0; k < d; k++)
      add(stiffness, along(normals.map((part, at) => Number(at % d === k) - part * normals[at - (at % d) + k])), kappa);
    product(kappa, values, kappa.length).forEach((entry, i) => (means[places[i]] += entry));
  }
  return { mass, stiffness, means };
}

function submatrix(matrix: Float64Array, rows: readonly number[], columns: readonly number[]): Float64Array {
  const [n, m] = [Math.sqrt(matrix.length), columns.length];
  return new Float64Array(rows.length * m).map((_, at) => matrix[rows[Math.floor(at / m)] * n + columns[at % m]]);
}

interface End {
  readonly coupling: Coupling;
  /** MΦΓΦᵀM u∞, given the values of the fixed unknowns. Undefined if they are all 0. */
  load(values: Float64Array): Float64Array | undefined;
}

function modalEnd(
  { region }: OpenDomain,
  { space, equation }: OpenData,
  end: readonly SideRule[],
  fixed: Uint8Array,
): End {
  const face = faceOf(region, space, end);
  const { mass, stiffness, means } = crossSection(face, equation);
  const [free, walls] = [0, 1].map((state) => [...face.dofs.keys()].filter((k) => fixed[face.dofs[k]] === state));
  const n = free.length;
  const [M, K] = [submatrix(mass, free, free), submatrix(stiffness, free, free)];
  // σ lies midway between the least and the largest γ.
  const largest = free.reduce((most, _, i) => Math.max(most, K[i * n + i] / M[i * n + i]), 0);
  const sigma = Math.sqrt((Math.PI / widthOf(end)) * Math.sqrt(largest));
  // Between insulating walls the constant has γ = 0. It is lent γ = σ, and that is taken back afterwards.
  const floats =
    walls.length === 0 && end.every((rule) => valuesOnSide(equation.reaction, rule).every((alpha) => alpha === 0));
  const total = face.sides.reduce(
    (sum, { rule, weights }) => sum + dot(valuesOnSide(equation.diffusion[0], rule), weights),
    0,
  );
  const lent = floats ? scaled(sigma / total, product(means, means, 1)) : new Float64Array(n * n);
  const mean = n > 0 ? geometricMean(scaled(sigma, M), addScaled(scaled(1 / sigma, K), 1, lent), n) : M;
  if (!mean) {
    const reason = `A mode of the pipe near ${placeOf(end[0])} does not decay, so the "waveguide" condition has no meaning there.`;
    throw refuseSide(region, end[0], `${reason} Check for a negative reaction, or a Wang-Ball basis of high order.`);
  }
  const values = addScaled(mean, -1, lent);
  const flexibility = lazy(() => inverse(K, n));
  return {
    coupling: { dofs: Int32Array.from(free, (k) => face.dofs[k]), values, symmetric: true, centre: face.centre },
    load(given) {
      const onWalls = Float64Array.from(walls, (k) => -given[face.dofs[k]]);
      if (n === 0 || onWalls.every((value) => value === 0)) return undefined;
      return product(
        values,
        product(flexibility(), product(submatrix(stiffness, free, walls), onWalls, walls.length), n),
        n,
      );
    },
  };
}

export function waveguideExterior(domain: OpenDomain): Exterior {
  const { region, enforce } = domain;
  const sides = sidesOfKind(domain, 'waveguide');
  checkFitted(region, sides, 'waveguide');
  const faces = connectedFaces(domain, sides);
  for (const end of faces) checkShape(domain, end);
  const joints = faces.flatMap((end) => [...wallsAround(region, end).values()].map((wall) => ({ wall, end: end[0] })));
  // A wall in the end's own plane surrounds the mouth of a narrower pipe.
  const slanted = joints.find(
    ({ wall, end }) => Math.abs(Math.abs(dot(normalOf(wall), normalOf(end))) - 0.5) < 0.5 - LEANING,
  );
  const warnings = slanted
    ? [
        `The wall near ${placeOf(slanted.wall)} meets the "waveguide" end at a slant. The pipe is taken to go on at right angles to the end.`,
      ]
    : [];
  let ends: End[] | undefined;
  return {
    close(data) {
      const { space, equation, conditions } = data;
      if (equation.diffusion.length > 1)
        throw new InputError('A "waveguide" end needs a scalar coefficient, not a matrix.', { key: ['diffusion'] });
      const boundary = { region, space, diffusion: equation.diffusion, conditions, enforce };
      for (const { wall } of joints) {
        const { kind, flux } = conditions[wall.pieces[0]];
        if (isStrong(boundary, wall) || (kind === 'neumann' && flux.constant === 0)) continue;
        const need = 'zero flux, or a value that is enforced strongly on sides of the mesh';
        throw refuseSide(
          region,
          wall,
          `The wall near ${placeOf(wall)} goes on beyond a "waveguide" end, so it needs ${need}.`,
        );
      }
      const { fixed, values } = strongConstraints(boundary);
      const known = (ends ??= faces.map((end) => modalEnd(domain, data, end, fixed)));
      const load = new Float64Array(space.size);
      for (const end of known) end.load(values)?.forEach((entry, k) => (load[end.coupling.dofs[k]] = entry));
      return { conditions, load, couplings: () => known.map(({ coupling }) => coupling), warnings: () => warnings };
    },
  };
}
