import { InputError, type KeyPath } from '../errors.js';
import type { Shape, Vector } from '../geometry/shape.js';
import { coordinates, namesOf, positive } from '../geometry/validate.js';
import { checkKeys, mismatch } from '../problem/validate.js';
import { MAX_ORDER } from '../reference/element.js';

export interface NamedShape {
  readonly name: string;
  readonly shape: Shape;
}

/** A point that is to be a vertex, if it lies in the mesh. */
export interface MeshPoint {
  readonly at: Vector;
  /** Makes it a group of dimension 0. */
  readonly name?: string;
  /** Whether cells shrink geometrically towards it, as a point source needs. */
  readonly graded?: boolean;
}

/** What `generateMesh` fills, and how finely. */
export interface MeshOptions {
  /** The names of its parts become facet groups. A plate taken out of it is a slit, whose two sides are not joined. */
  readonly domain: Shape;
  /** The length of an edge where the geometry asks for no shorter one. */
  readonly size: number;
  /** The order of the elements to be used. Cells are curved to it, and graded into corners for it. */
  readonly order: number;
  /** Taken out of the domain. Each gives a facet group; that of a plate lies between cells. */
  readonly holes?: readonly NamedShape[];
  /** Each gives a cell group, and a facet group where it borders on other cells. Later ones cover earlier ones. */
  readonly regions?: readonly NamedShape[];
  readonly points?: readonly MeshPoint[];
  /** Meshes only x ≥ 0, with a facet group `axis`. */
  readonly axisymmetric?: boolean;
  /**
   * Edges are `size + growth · distance` long, by the distance from the points and from those holes and regions that do
   * not reach the domain's boundary (from all, if all do). Default 0.
   */
  readonly growth?: number;
  /** The domain's boundary, apart from the axis, has vertices only at its corners and at `points`. */
  readonly fixedBoundary?: boolean;
  /** Whether cells shrink towards corners. Default true. */
  readonly graded?: boolean;
}

// prettier-ignore
const KEYS: readonly (keyof MeshOptions)[] = [
  'domain', 'size', 'order', 'holes', 'regions', 'points', 'axisymmetric', 'growth', 'fixedBoundary', 'graded',
];

/** Past this a mesh takes many seconds to generate. */
const MAX_GENERATED_CELLS = 1_000_000;

/** Refuses a number of cells, estimated or reached, that is too large. */
export function checkCellCount(cells: number, cause = 'Choose a larger size, with elements of higher order.'): void {
  if (cells <= MAX_GENERATED_CELLS) return;
  const [about, limit] = [Number(cells.toPrecision(2)), MAX_GENERATED_CELLS].map((n) =>
    n < 1e15 ? n.toLocaleString('en-US') : '10¹⁵',
  );
  throw new InputError(`The mesh would have ${about} cells or more, and the limit is ${limit}. ${cause}`, {
    key: ['size'],
  });
}

function entries<T>(list: readonly T[] = [], keys: readonly string[], key: string): [T, KeyPath][] {
  if (!Array.isArray(list)) throw mismatch(`a list of { ${keys.join(', ')} }`, list, [key]);
  return list.map((entry, k) => {
    checkKeys(entry, keys, [key, k]);
    return [entry, [key, k]];
  });
}

export function validateMeshOptions(options: MeshOptions): void {
  checkKeys(options, KEYS, []);
  const { size, order, growth = 0 } = options;
  positive(size, ['size']);
  if (!Number.isInteger(order) || order < 1 || order > MAX_ORDER.triangle) {
    throw mismatch(`one whole number from 1 to ${MAX_ORDER.triangle}, as the cells are triangles`, order, ['order']);
  }
  if (!(Number.isFinite(growth) && growth >= 0)) throw mismatch('a number of at least 0', growth, ['growth']);
  for (const kind of ['holes', 'regions'] as const) {
    for (const [{ name }, key] of entries(options[kind], ['name', 'shape'], kind)) {
      if (typeof name !== 'string' || name === '') throw mismatch('a name', name, [...key, 'name']);
    }
  }
  for (const [{ at, name }, key] of entries(options.points, ['at', 'name', 'graded'], 'points')) {
    coordinates(at, [2], [...key, 'at']);
    namesOf(name);
  }
}
