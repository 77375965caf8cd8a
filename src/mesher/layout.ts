import { InputError, type KeyPath } from '../errors.js';
import { arrange, type Arrangement, type Edge, type EdgeSides } from '../geometry/arrange.js';
import { extentOf } from '../geometry/region.js';
import type { MeshOptions } from './options.js';

/** What is not meshed. Other zones are 0 for the bare domain, and k + 1 for region k. */
export const VOID = -1;

export const AXIS_GROUP = 'axis';

/** An edge that the mesh must follow. */
export interface Border extends Pick<Edge, 'curve' | 'from' | 'to' | 'axis'> {
  /** The zones on either side. */
  readonly left: number;
  readonly right: number;
  /** Its facet groups. */
  readonly names: readonly string[];
  /** The holes and regions that it bounds, numbered from 1, and 0 if it bounds the domain. */
  readonly shapes: readonly number[];
  readonly plate: boolean;
  /** The cells on its two sides are not joined. */
  readonly slit: boolean;
  /** It must stay one side of one cell. */
  readonly fixed: boolean;
}

/** The borders of a mesh, which meet only at their ends. */
export interface Layout extends Omit<Arrangement, 'edges'> {
  readonly borders: readonly Border[];
}

/** Runs `work`, and reports a fault under the key that `keyOf` makes of its own. */
function rekeyed<R>(keyOf: (key: KeyPath) => KeyPath, work: () => R): R {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error.at({ key: keyOf(error.place.key ?? []) }) : error;
  }
}

export function layOut(options: MeshOptions): Layout {
  const { domain, holes = [], regions = [], points = [], axisymmetric, fixedBoundary = false } = options;
  const named = [...holes, ...regions];
  const firstRegion = 1 + holes.length;
  const zoneOf = (inside: readonly boolean[]): number =>
    !inside[0] || inside.slice(1, firstRegion).includes(true) ? VOID : 1 + inside.slice(firstRegion).lastIndexOf(true);

  const describe = (edge: EdgeSides): Omit<Border, 'curve' | 'from' | 'to'> => {
    const [left, right] = [zoneOf(edge.left), zoneOf(edge.right)];
    const isInner = left !== VOID && right !== VOID;
    // Of the regions, only the topmost on either side shows, and any plate above those.
    const owners = edge.owners.filter(({ shape, plate }) => {
      const zone = shape - firstRegion + 1;
      return zone < 1 || (isInner && (plate ? zone >= Math.min(left, right) : zone === left || zone === right));
    });
    const names = owners.flatMap(({ shape, names }) => (shape > 0 ? [named[shape - 1].name, ...names] : names));
    const shapes = owners.map(({ shape }) => shape);
    const plate = owners.some((owner) => owner.plate);
    return {
      left,
      right,
      axis: edge.axis && !plate,
      names: [...new Set(edge.axis && !plate ? [AXIS_GROUP] : names)],
      shapes,
      plate,
      slit: isInner && shapes.includes(0),
      fixed: fixedBoundary && !isInner && shapes.includes(0),
    };
  };
  const keep = (edge: EdgeSides): boolean => {
    const { left, right, plate } = describe(edge);
    return left !== right || (left !== VOID && plate);
  };

  const keys = [
    ['domain'],
    ...holes.map((_, k) => ['holes', k, 'shape']),
    ...regions.map((_, k) => ['regions', k, 'shape']),
  ];
  const { edges, ...rest } = rekeyed(
    ([index = 0]) => keys[Number(index)],
    () =>
      arrange([domain, ...named.map(({ shape }) => shape)], {
        halfPlane: axisymmetric,
        points: points.map(({ at }) => at),
        within: domain?.outline && domain.dimension !== 3 && domain.dimension !== 1 ? extentOf(domain) : undefined,
        keep,
      }),
  );
  if (edges.length === 0) {
    const where = [...(axisymmetric ? ['at r ≥ 0'] : []), ...(holes.length > 0 ? ['outside the holes'] : [])];
    const hint = domain.outline.thin ? ' A polyline or an open path has no interior.' : '';
    const reason = `There is nothing to mesh: the domain has no area${where.map((text) => ` ${text}`).join(' and')}.`;
    throw new InputError(reason + hint, { key: ['domain'] });
  }
  return {
    ...rest,
    borders: edges.map((edge) => ({ ...describe(edge), curve: edge.curve, from: edge.from, to: edge.to })),
  };
}
