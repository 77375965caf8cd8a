import { InputError } from '../errors.js';
import { type Curve, segment, stretch, tangent } from './curve.js';
import { append, type Cut, cutCurves } from './cut-curves.js';
import type { Bounds, OutlineCurve, Shape, Vector } from './shape.js';
import { enclose, pointBox, spansOf } from './spans.js';
import { along, largest, separation } from './vector.js';

/** A part of a shape's boundary, which an edge belongs to. */
export interface EdgeOwner {
  /** An index into the list of shapes. */
  readonly shape: number;
  /** An index into that shape's `parts`. */
  readonly part: number;
  readonly names: readonly string[];
  /** Whether it is a thin plate or a slit, which has the same on both sides. */
  readonly plate: boolean;
}

/** What lies on either side of an edge, as seen along its curve. */
export interface EdgeSides {
  /** For each shape, whether the left side is inside it. */
  readonly left: readonly boolean[];
  readonly right: readonly boolean[];
  readonly owners: readonly EdgeOwner[];
  /** Whether it lies on x = 0, in the half plane. It then runs downwards, and its only owners are plates. */
  readonly axis: boolean;
}

export interface Edge extends EdgeSides {
  /** It runs exactly from vertex `from` to vertex `to`, which for a closed curve are the same. */
  readonly curve: Curve;
  readonly from: number;
  readonly to: number;
}

/** Edges that meet only at their ends. */
export interface Arrangement {
  readonly vertices: readonly number[][];
  readonly edges: readonly Edge[];
  /** The vertex of each of the given points. */
  readonly marked: readonly number[];
  /** Curves and points closer than a few times this were taken to coincide. */
  readonly tolerance: number;
}

export interface ArrangeOptions {
  /** Keeps only x ≥ 0, and adds the stretches of the axis that lie in some shape. */
  readonly halfPlane?: boolean;
  /** Points that become vertices, and split the edges they lie on. */
  readonly points?: readonly Vector[];
  /** All that matters lies in this box, so a level set without end is traced only to a little beyond it. */
  readonly within?: Bounds;
  /** Which edges to keep. Those that it drops leave no vertex behind. */
  readonly keep?: (edge: EdgeSides) => boolean;
}

type Source = OutlineCurve & { readonly shape: number };
type Piece = Cut & EdgeSides;

const diagonal = ({ min, max }: Bounds): number => separation(min, max);

/** The boundary of a shape in the plane, buried parts included. Faults are reported under `key`. */
function sourcesOf(shape: Shape, index: number, within: Bounds | undefined): Source[] {
  try {
    if (!shape?.outline) throw new InputError('Expected a shape, such as a circle or a polygon.');
    if ((shape.dimension ?? 2) !== 2) throw new InputError(`Expected a 2D shape, but this is ${shape.dimension}D.`);
    return shape.outline.curves(within).map((curve) => ({ ...curve, shape: index }));
  } catch (error) {
    throw error instanceof InputError ? error.at({ key: [index] }) : error;
  }
}

/** Joins the pieces of one curve that meet where nothing else does. */
function rejoin(pieces: readonly Piece[], curves: readonly Curve[], marked: readonly number[]): Piece[] {
  const alive = new Set(pieces);
  const at = new Map<number, Piece[]>();
  for (const piece of pieces) for (const vertex of [piece.from, piece.to]) append(at, vertex, piece);
  for (const vertex of marked) at.delete(vertex);
  const label = ({ left, right, owners }: Piece): string => JSON.stringify([left, right, owners]);
  for (const [vertex, list] of at) {
    const [before, after] = list[0].to === vertex ? list : list.toReversed();
    if (list.length !== 2 || before === after || before.source !== after.source || after.from !== vertex) continue;
    const laps = Math.round(before.t1 - after.t0);
    if (Math.abs(before.t1 - after.t0 - laps) > 1e-6 || (laps !== 0 && !curves[before.source].periodic)) continue;
    if (label(before) !== label(after)) continue;
    const joined = { ...before, t1: after.t1 + laps, to: after.to };
    alive.delete(before);
    alive.delete(after);
    alive.add(joined);
    for (const ends of [at.get(joined.from), at.get(joined.to)]) {
      ends?.forEach((piece, k) => (ends[k] = piece === before || piece === after ? joined : piece));
    }
  }
  return [...alive].sort((a, b) => a.source - b.source || a.t0 - b.t0);
}

/**
 * The boundaries of some shapes in the plane, split where they cross, touch or end on one another. Stretches that they
 * share become one edge. The key of an error is the index of the shape at fault.
 */
export function arrange(shapes: readonly Shape[], options: ArrangeOptions = {}): Arrangement {
  const { halfPlane = false, points = [], within, keep = () => true } = options;
  const byShape = shapes.map((shape, index) => sourcesOf(shape, index, within));
  const boxes = byShape.filter((list) => list.length > 0).map((list) => enclose(list.flatMap((s) => spansOf(s.curve))));
  if (boxes.length + points.length === 0) return { vertices: [], edges: [], marked: [], tolerance: 0 };
  const whole = enclose([...boxes, ...points.map(pointBox)]);
  const finest =
    boxes.reduce((least, box) => Math.min(least, 1e-7 * diagonal(box)), 1e-10 * diagonal(within ?? whole)) +
    256 * Number.EPSILON * Math.max(largest(whole.min), largest(whole.max));

  const margin = diagonal(whole) / 8;
  const axisLine = segment([0, whole.max[1] + margin], [0, whole.min[1] - margin]);
  const sources = [...(halfPlane ? [{ curve: axisLine, shape: -1, part: 0, plate: false }] : []), ...byShape.flat()];
  const curves = sources.map(({ curve }) => curve);
  const { vertices, bundles, marked, tolerance } = cutCurves(curves, points, finest);

  const middleOf = ({ source, t0, t1 }: Cut): number[] => curves[source].point((t0 + t1) / 2);
  const pieces = bundles.flatMap(({ cuts, spread }): Piece[] => {
    const [cut] = cuts;
    const axis = sources[cut.source].shape < 0;
    if (axis) vertices[cut.from][0] = vertices[cut.to][0] = 0;
    else if (halfPlane && middleOf(cut)[0] < 0) return [];
    const [tx, ty] = tangent(curves[cut.source], (cut.t0 + cut.t1) / 2);
    const [left, right] = [1, -1].map((side) => {
      const probe = along(middleOf(cut), side * (1.25 * spread + tolerance / 2), [-ty, tx]);
      return shapes.map(({ region }) => !(axis && side < 0) && region.inside(probe));
    });
    const owners: EdgeOwner[] = [];
    for (const member of cuts.slice(axis ? 1 : 0)) {
      const { shape, part, plate: thin } = sources[member.source];
      const divides = !axis && left[shape] !== right[shape];
      const plate = thin && !divides && shapes[shape].region.inside(middleOf(member)) !== left[shape];
      if (!(divides || plate) || owners.some((owner) => owner.shape === shape && owner.part === part)) continue;
      owners.push({ shape, part, names: shapes[shape].parts[part].names, plate });
    }
    const sides = { left, right, owners, axis };
    return (owners.length > 0 || (axis && left.includes(true))) && keep(sides) ? [{ ...cut, ...sides }] : [];
  });

  const numbers = new Map<number, number>();
  const renumber = (vertex: number): number => numbers.get(vertex) ?? numbers.set(vertex, numbers.size).size - 1;
  const edges = rejoin(pieces, curves, marked).map(({ source, t0, t1, from, to, ...sides }) => ({
    ...sides,
    curve: stretch(curves[source], t0, t1, vertices[from], vertices[to]),
    from: renumber(from),
    to: renumber(to),
  }));
  return { edges, marked: marked.map(renumber), vertices: [...numbers.keys()].map((old) => vertices[old]), tolerance };
}
