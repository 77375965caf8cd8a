// The curves that carry a density: where the medium changes or ends, and plates.
import { formatPoint, InputError, suggest } from '../errors.js';
import { arrange, type Edge, type EdgeSides } from '../geometry/arrange.js';
import { rectangle } from '../geometry/rectangle.js';
import { extentOf } from '../geometry/region.js';
import type { Shape, Vector } from '../geometry/shape.js';
import { enclose } from '../geometry/spans.js';
import { separation } from '../geometry/vector.js';
import { type Field, functionField } from '../problem/field.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import type { Medium, PanelProblem } from './problem.js';

export interface Border extends Pick<Edge, 'curve' | 'from' | 'to'> {
  /** κ on either side, which is 0 in an electrode and outside the domain. */
  readonly left: number;
  readonly right: number;
  /** The index of its electrode, or −1. */
  readonly electrode: number;
  /** On a wall of the domain. One with none has zero flux. */
  readonly condition?: ResolvedCondition;
  /** The sources that lie on it. */
  readonly sheets: readonly Field[];
  /** The names under which its flux is reported. */
  readonly names: readonly string[];
}

export interface Outline {
  readonly vertices: readonly number[][];
  readonly borders: readonly Border[];
  /** For each electrode, whether it alone bounds the room behind it, so that u is constant there. */
  readonly shielding: readonly boolean[];
}

/** The medium at a point; undefined in an electrode, and outside the domain. On a border it may be either side's. */
export function mediumAt(problem: PanelProblem, point: Vector): Medium | undefined {
  const { domain, ground = -Infinity, electrodes, inclusions, background } = problem;
  const holds = (shape?: Shape): boolean => shape?.region.inside(point) ?? false;
  if (point[1] < ground || (domain && !holds(domain)) || electrodes.some(({ shape }) => holds(shape))) return undefined;
  return inclusions.findLast(({ shape }) => holds(shape)) ?? background;
}

/** κ, for points of the boundary. */
export const coefficientField = ({ inclusions, background }: Pick<PanelProblem, 'inclusions' | 'background'>): Field =>
  functionField((x, y) => (inclusions.findLast(({ shape }) => shape.contains([x, y])) ?? background).coefficient);

export const isOnGround = ({ ground = Infinity, size }: PanelProblem, point: Vector): boolean =>
  Math.abs(point[1] - ground) <= 1e-9 * size + 4 * Number.EPSILON * Math.abs(point[1]);

/** A box that stands on the ground and holds all that is above it. */
function roomAbove(ground: number, shapes: readonly Shape[]): Shape {
  const { min, max } = enclose(shapes.map(extentOf));
  const margin = separation(min, max) + Math.abs(max[1] - ground);
  return rectangle({ min: [min[0] - margin, ground], max: [max[0] + margin, max[1] + margin] });
}

function checkNames({ domain, electrodes, boundaries }: PanelProblem): void {
  const known = [...new Set(domain?.parts.flatMap(({ names }) => names))];
  const wanted = [
    ...electrodes.filter(({ shape }) => !shape),
    ...[...boundaries.keys()].map((name) => ({ name, key: ['boundaries', name] })),
  ];
  for (const { name, key } of wanted) {
    if (name === '*' || known.includes(name)) continue;
    const mend = suggest(name, known) || 'Give the domain, or a part of it, that "name".';
    throw new InputError(`No part of the domain's boundary is named "${name}". ${mend}`, { key });
  }
}

export function outlineOf(problem: PanelProblem): Outline {
  const { domain, ground, electrodes, inclusions, background, boundaries } = problem;
  checkNames(problem);
  const solids = electrodes.flatMap(({ shape, key }, index) => (shape ? [{ shape, key, index }] : []));
  const bodies = [...solids, ...inclusions];
  const shapes = bodies.map(({ shape }) => shape);
  const room = domain ?? (ground !== undefined && shapes.length > 0 ? roomAbove(ground, shapes) : undefined);
  const ROOM = bodies.length;
  const isVoid = (inside: readonly boolean[]): boolean => (room && !inside[ROOM]) || solids.some((_, k) => inside[k]);
  const topmost = (inside: readonly boolean[]): number => inclusions.findLastIndex((_, k) => inside[solids.length + k]);
  const coefficient = (inside: readonly boolean[]): number =>
    isVoid(inside) ? 0 : (inclusions[topmost(inside)] ?? background).coefficient;
  const breaching = new Set<number>();

  function describe(edge: EdgeSides): Omit<Border, 'curve' | 'from' | 'to'> | undefined {
    const wall = edge.owners.find(({ shape }) => shape === ROOM);
    const covers = (k: number): boolean =>
      edge.left[k] || edge.right[k] || edge.owners.some(({ shape }) => shape === k);
    if (wall) solids.forEach(({ index }, k) => covers(k) && breaching.add(index));
    const [left, right] = [coefficient(edge.left), coefficient(edge.right)];
    if (edge.axis || left + right === 0 || (wall && !domain)) return undefined;
    const solid = edge.owners.find(({ shape }) => shape < solids.length);
    if (solid) {
      const electrode = solids[solid.shape].index;
      return { left, right, electrode, sheets: [], names: [electrodes[electrode].name] };
    }
    if (wall) {
      const isElectrode = (name: string): number => electrodes.findIndex((e) => !e.shape && e.name === name);
      const own = new Set(edge.owners.flatMap(({ shape, names }) => (shape === ROOM ? names : [])));
      const name = [...own].find((name) => boundaries.has(name) || isElectrode(name) >= 0) ?? '*';
      const names = [...own, ...(name === '*' && boundaries.has(name) ? [name] : [])];
      return { left, right, electrode: isElectrode(name), condition: boundaries.get(name), sheets: [], names };
    }
    const showing = [topmost(edge.left), topmost(edge.right)];
    const sheets = edge.owners.flatMap(({ shape, plate }) => {
      const k = shape - solids.length;
      const shows = plate ? k >= Math.min(...showing) : showing.includes(k);
      return shows && inclusions[k].sheet.constant !== 0 ? [inclusions[k].sheet] : [];
    });
    if (left === right && sheets.length === 0) return undefined;
    return { left, right, electrode: -1, sheets: [...new Set(sheets)], names: [] };
  }

  let arranged;
  try {
    arranged = arrange(room ? [...shapes, room] : shapes, {
      halfPlane: problem.coordinates === 'axisymmetric',
      within: domain && extentOf(domain),
      keep: (edge) => describe(edge) !== undefined,
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const body = bodies[Number(error.place.key?.[0])];
    throw error.at({ key: body ? [...body.key, 'shape'] : ['domain'] });
  }
  const { vertices, edges } = arranged;
  const borders = edges.map(
    (edge) => ({ ...describe(edge), curve: edge.curve, from: edge.from, to: edge.to }) as Border,
  );
  if (domain && !borders.some(({ left, right }) => left * right === 0))
    throw new InputError('The domain has no area outside the conductors.', { key: ['domain'] });
  checkSlits(vertices, borders);

  const isCoupled = electrodes.some(({ coupled }) => coupled);
  const isInner = (k: number): boolean => electrodes[k]?.shape !== undefined && !breaching.has(k);
  const outer = new Set(borders.flatMap((b) => (b.left * b.right === 0 && !isInner(b.electrode) ? b.electrode : [])));
  return {
    vertices,
    borders,
    shielding: electrodes.map((_, k) => !isCoupled && (!domain || isInner(k) || outer.size === 1)),
  };
}

function checkSlits(vertices: readonly number[][], borders: readonly Border[]): void {
  for (const { left, right, electrode, condition, sheets, from } of borders) {
    const isSlit = left === right && electrode < 0 && sheets.length === 0;
    if (!isSlit || condition?.epsilon.constant === 0) continue;
    const reason = `The slit at ${formatPoint(vertices[from])} has a flux condition, across which u jumps.`;
    throw new InputError(`${reason} Boundary elements need a value there. Use finite elements.`, { key: ['domain'] });
  }
}
