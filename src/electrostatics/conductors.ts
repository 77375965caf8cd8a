// What solutions at rest and at a frequency both do about their conductors.
import { formatPoint, InputError } from '../errors.js';
import { pointAt } from '../mesh/mesh.js';
import type { Solution } from '../problem/solution.js';
import { pointQueries } from '../problem/solution-parts.js';
import { isUnbounded } from './far-field.js';
import type { System } from './method.js';
import type { Model } from './model.js';
import { contactsOf } from './placement.js';

export function checkApart(model: Model, system: Pick<System, 'contacts'>): void {
  const [contact] = system.contacts ?? contactsOf(model);
  if (!contact) return;
  const { first, second, at } = contact;
  const reason = `It touches "${first.name}" at ${formatPoint(at)}, so the capacitance between them is infinite.`;
  throw new InputError(`${reason} Make them one conductor with a union.`, { key: second.key });
}

/** The same potential, which also answers inside the conductors that are shapes. */
export function withinConductors(
  { conductors, dimension: d, problem, coordinates }: Model,
  potential: Solution,
  voltages: number[],
): Solution {
  const isInDomain = (point: Float64Array): boolean =>
    point.every(Number.isFinite) &&
    !(coordinates === 'axisymmetric' && point[0] < 0) &&
    (problem.domain?.contains(point) ?? true);
  const filled: Solution['evaluate'] = (points, beyond) => {
    const found = potential.evaluate(points, beyond);
    found.values.forEach((value, q) => {
      const point = pointAt(points, q, d);
      const holder =
        Number.isNaN(value) && isInDomain(point) ? conductors.findIndex(({ shape }) => shape?.contains(point)) : -1;
      if (holder < 0) return;
      found.values[q] = voltages[holder];
      found.gradients.fill(0, q * d, (q + 1) * d);
    });
    return found;
  };
  const { evaluate, value, gradient } = pointQueries(d, filled, []);
  return { ...potential, evaluate, value, gradient };
}

/** Where nothing else takes up charge, conductors at one voltage have none. That is right, but seldom what was meant. */
export function idleWarnings(model: Model, { grounded }: Pick<System, 'grounded'>): string[] {
  const { conductors, materials, pointCharges, chargeDensity, appliedField, problem } = model;
  const densities = [chargeDensity, ...materials.flatMap((m) => [m.chargeDensity, m.surfaceCharge])];
  const mayBePolarized = materials.some(({ energy }) => energy !== undefined);
  const isDriven =
    appliedField || mayBePolarized || pointCharges.length > 0 || densities.some(({ constant }) => constant !== 0);
  const hasFlux = Object.values(problem.boundaries ?? {}).some(({ kind }) => kind !== 'open');
  const given = new Set(conductors.flatMap(({ voltage }) => voltage ?? []));
  if (grounded || isDriven || hasFlux || given.size !== 1 || conductors.some(({ charge }) => charge !== 0)) return [];
  const why = isUnbounded(model) ? 'The open plane has no ground at infinity' : 'The boundary is insulating';
  return [`${why}, so with only one voltage there is no charge and no field. Add a conductor at another voltage.`];
}
