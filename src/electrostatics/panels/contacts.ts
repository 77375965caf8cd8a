// Finds, where borders meet, the conductors that touch one another, the ground, or a boundary with a value.
import { type Border, isOnGround } from '../../bem/borders.js';
import type { PanelSystem } from '../../bem/system.js';
import { formatPoint, InputError } from '../../errors.js';
import { append } from '../../geometry/cut-curves.js';
import { valuesOf } from '../../problem/field.js';
import type { Model, ModelConductor } from '../model.js';
import { checkContact, type Contact, contactsOf } from '../placement.js';

/** It refuses short circuits and conductors with no surface on panels or on a mesh, and warns of infinite charges. */
export function contactsOnPanels(
  model: Model,
  { outline, problem }: PanelSystem,
  meshed: readonly ModelConductor[] = [],
): { contacts: Contact[]; doubts: string[] } {
  const { conductors } = model;
  const contacts = [...contactsOf(model)];
  const doubts = new Set<string>();
  const around = new Map<number, Border[]>();
  for (const border of outline.borders) for (const vertex of [border.from, border.to]) append(around, vertex, border);
  for (const [vertex, borders] of around) {
    const at = outline.vertices[vertex];
    const [first, ...others] = conductors.filter((_, k) => borders.some(({ electrode }) => electrode === k));
    if (!first) continue;
    contacts.push(...others.map((second) => ({ first, second, at })));
    const { name, key, voltage } = first;
    if (isOnGround(problem, at) && voltage !== 0)
      throw new InputError(`It touches the ground plane at ${formatPoint(at)}. Move it away, or hold it at 0 V.`, {
        key,
      });
    for (const { electrode, condition, curve } of borders) {
      if (electrode >= 0 || condition?.kind !== 'dirichlet') continue;
      const points = Float64Array.of(...at, ...curve.point(0.5));
      const [value, typical] = valuesOf(condition.value, { dimension: 2, points, normals: new Float64Array(4) });
      if (Math.abs(value - (voltage ?? NaN)) <= 1e-9 * Math.max(Math.abs(value), Math.abs(typical))) continue;
      const finding = `touches a boundary at ${formatPoint(at)}, which is at ${Number(value.toPrecision(6))} V there`;
      if (voltage === undefined) throw new InputError(`It ${finding}. Move it away, or give it that voltage.`, { key });
      doubts.add(
        `The conductor "${name}" ${finding}. Its charge and the energy are infinite: the figures grow with the order.`,
      );
    }
  }
  contacts.forEach(checkContact);
  const lost = conductors.find(
    (conductor, k) =>
      !meshed.includes(conductor) &&
      !outline.borders.some(({ electrode }) => electrode === k) &&
      !contacts.some(({ first, second }) => first === conductor || second === conductor),
  );
  if (!lost) return { contacts, doubts: [...doubts] };
  const reason = 'No part of its surface is in the domain. It lies outside, on the axis, or within another conductor.';
  throw new InputError(reason, { key: lost.key });
}
