// Conductors, materials and point charges on the page.
import { INK, pathData, type Polyline, tag } from '../chart/svg.js';
import type { Shape, Vector } from '../geometry/shape.js';
import { spansOf } from '../geometry/spans.js';
import { locate } from '../mesh/locate.js';
import { type Mesh, type MeshGroup, pointAt } from '../mesh/mesh.js';
import { groupLines } from './mesh-lines.js';
import { traceOutline } from './outline.js';
import { type LineStyle, stroked } from './page.js';
import type { PlanePanel } from './panel.js';
import { type Raster, sampleRaster } from './raster.js';
import type { Body, Scene } from './scene.js';

/** The radius of a point charge's mark, in pixels. */
export const CHARGE_RADIUS = 5;

const METAL = '#d5d7db';
const CONDUCTOR: LineStyle = {
  name: 'conductor',
  stroke: { stroke: INK, 'stroke-width': 1.2, 'stroke-linejoin': 'round' },
};
const PLATE: LineStyle = {
  name: 'plate',
  stroke: { ...CONDUCTOR.stroke, 'stroke-width': 4, 'stroke-linecap': 'round' },
};
const MATERIAL: LineStyle = {
  name: 'material',
  stroke: { stroke: INK, 'stroke-width': 1.2, 'stroke-dasharray': '5 3' },
};

/** A body in one panel. */
interface Drawn {
  /** 1 at the pixels inside it, and NaN elsewhere. */
  readonly raster?: Raster;
  readonly loops: Polyline[];
  /** Its surface where it has an inside, and where it has none in the picture. */
  readonly edges: Polyline[];
  readonly plates: Polyline[];
}

const groupOf = (mesh: Mesh | undefined, name: string, dimension: number): MeshGroup | undefined =>
  mesh?.groups.find((group) => group.dimension === dimension && (group.name === name || `${group.tag}` === name));

/** The parts of a plane shape's boundary that are `wanted`, near the panel, in steps of a pixel or two. */
function curvesOf(shape: Shape, panel: PlanePanel, wanted: (part: number, isPlate: boolean) => boolean): Polyline[] {
  const { across, up, width } = panel;
  const pixel = (across.max - across.min) / width;
  const within = { min: [across.min, up.min], max: [across.max, up.max] };
  const lines: Polyline[] = [];
  for (const { curve, part, plate } of shape.outline.curves(within)) {
    if (!wanted(part, plate)) continue;
    let line: Polyline | undefined;
    const follow = (t0: number, t1: number, depth: number): void => {
      const ends = panel.toPage(Float64Array.of(...curve.point(t0), ...curve.point(t1)));
      const length = Math.hypot(ends[2] - ends[0], ends[3] - ends[1]);
      const isNear = Math.max(-ends[0], -ends[1], ends[0] - width, ends[1] - panel.height) < 2 * length + 4;
      if (isNear && length > 1.5 && depth < 40)
        return [t0, (t0 + t1) / 2].forEach((t) => follow(t, t + (t1 - t0) / 2, depth + 1));
      const isBuried = (): boolean => Math.abs(shape.distance(curve.point((t0 + t1) / 2), 8 * pixel)) > 0.05 * pixel;
      if (!isNear || (shape.parts.length > 1 && !plate && isBuried())) return void (line = undefined);
      if (!line) lines.push((line = ends.slice(0, 2)));
      line.push(ends[2], ends[3]);
    };
    for (const { t0, t1 } of spansOf(curve)) follow(t0, t1, 0);
  }
  return lines;
}

/** The pixels at which something holds, and the curves around them. `details` are points of the page to look near. */
function traceRegion(
  contains: (point: Vector) => boolean,
  panel: PlanePanel,
  details: number[],
): Pick<Drawn, 'raster' | 'loops'> {
  const d = panel.toSpace([0, 0]).length;
  const at = (points: Float64Array): Float64Array =>
    new Float64Array(points.length / d).map((_, q) => (contains(pointAt(points, q, d)) ? 1 : NaN));
  const raster = sampleRaster({ at, min: 1, max: 1 }, panel, details);
  return { raster, loops: traceOutline(raster, (page) => Array.from(at(panel.toSpace(page)), (value) => value === 1)) };
}

function insideOf({ name, shape }: Body, mesh?: Mesh): ((point: Vector) => boolean) | undefined {
  if (shape) return (point) => shape.contains(point);
  const cells = mesh && groupOf(mesh, name, mesh.dimension);
  if (!mesh || !cells) return undefined;
  const members = new Set(cells.members);
  return (point) => members.has(locate(mesh, point)?.cell ?? -1);
}

function draw(body: Body, { mesh, problem: { domain } }: Scene, panel: PlanePanel, isFilled: boolean): Drawn {
  const { name, shape } = body;
  const isPlane = panel.toSpace([0, 0]).length === 2;
  const inside = insideOf(body, mesh);
  if (shape && isPlane) {
    const [edges, plates] = [false, true].map((kind) => curvesOf(shape, panel, (_, isPlate) => isPlate === kind));
    const filled = inside && isFilled && edges.length > 0 ? traceRegion(inside, panel, edges.flat()) : { loops: [] };
    const { bounds } = shape.outline;
    const [x0, y0, x1, y1] = bounds
      ? [bounds.min, bounds.max].flatMap((end) => panel.toPage(Float64Array.from(end)))
      : [];
    // A conductor thinner than a pixel would not show, least of all against the frame.
    const isHair = isFilled && Math.min(x1 - x0, y0 - y1) < 1;
    return isHair ? { ...filled, edges: [], plates: [...edges, ...plates] } : { ...filled, edges, plates };
  }
  if (inside) {
    const region = traceRegion(inside, panel, []);
    return { ...region, edges: region.loops.map((loop) => [...loop, loop[0], loop[1]]), plates: [] };
  }
  const facets = isPlane ? groupOf(mesh, name, 1) : undefined;
  const onMesh = mesh && facets ? groupLines(mesh, facets, panel) : [];
  const onDomain = domain && isPlane ? curvesOf(domain, panel, (part) => domain.parts[part].names.includes(name)) : [];
  return { loops: [], edges: [], plates: [...onMesh, ...onDomain] };
}

/** The pieces of some lines that no later material covers. */
function uncovered(lines: readonly Polyline[], later: readonly Body[], panel: PlanePanel): Polyline[] {
  return lines.flatMap((line) => {
    const pieces: Polyline[] = [[]];
    for (let at = 0; at < line.length; at += 2) {
      const point = panel.toSpace(line.slice(at, at + 2));
      if (later.some(({ shape }) => shape?.contains(point))) pieces.push([]);
      else pieces[pieces.length - 1].push(line[at], line[at + 1]);
    }
    return pieces.filter(({ length }) => length > 2);
  });
}

function chargeMark([x, y]: readonly number[], charge: number): string {
  const sign = pathData([[x - 3, y, x + 3, y], ...(charge > 0 ? [[x, y - 3, x, y + 3]] : [])]);
  const disk = tag('circle', { cx: x, cy: y, r: CHARGE_RADIUS + 1, fill: '#fff' });
  return tag('g', { class: 'point-charge', stroke: INK, 'stroke-width': 1.1 }, disk, tag('path', { d: sign }));
}

export interface Bodies {
  /** To be clipped to the domain. */
  readonly materials: string;
  /** With the point charges, to lie on top. */
  readonly conductors: string;
  readonly legend: LineStyle[];
  /** The conductors' insides, and points along their surfaces and the materials'. */
  readonly insides: Raster[];
  readonly surfaces: Polyline[];
  readonly interfaces: Polyline[];
  readonly charges: number[][];
}

export function drawBodies(scene: Scene, panel: PlanePanel): Bodies {
  const drawn = scene.conductors.map((body) => draw(body, scene, panel, true));
  const { groundPlane } = scene.problem;
  if (groundPlane !== undefined) {
    const [y, right, bottom] = [panel.y(groundPlane), panel.width + 2, panel.height + 2];
    drawn.push({ loops: [[-2, y, right, y, right, bottom, -2, bottom]], edges: [[-2, y, right, y]], plates: [] });
  }
  const interfaces = scene.materials.flatMap((body, k) => {
    const { edges, plates } = draw(body, scene, panel, false);
    return [...uncovered(edges, scene.materials.slice(k + 1), panel), ...plates];
  });
  const [edges, plates] = [drawn.flatMap((body) => body.edges), drawn.flatMap((body) => body.plates)];
  const marks = scene.pointCharges.flatMap(({ at, charge }) => {
    const place = panel.toPage(Float64Array.from(at));
    const offset = Math.hypot(...panel.toSpace(place).map((x, i) => x - at[i]));
    return offset < (CHARGE_RADIUS * (panel.across.max - panel.across.min)) / panel.width ? { place, charge } : [];
  });
  const [dashes, thin] = [pathData(interfaces), pathData(plates)];
  const conductors = [
    thin &&
      stroked(thin, PLATE) + tag('path', { d: thin, fill: 'none', ...PLATE.stroke, stroke: METAL, 'stroke-width': 2 }),
    ...drawn.map(({ loops }) =>
      loops.length > 0 ? tag('path', { d: pathData(loops, true), fill: METAL, 'fill-rule': 'evenodd' }) : '',
    ),
    edges.length > 0 ? stroked(pathData(edges), CONDUCTOR) : '',
    ...marks.map(({ place, charge }) => chargeMark(place, charge)),
  ];
  const under = tag('path', { d: dashes, fill: 'none', stroke: '#fff', 'stroke-width': 1.2 });
  return {
    materials: dashes && under + stroked(dashes, MATERIAL),
    conductors: conductors.join(''),
    legend: [
      ...(edges.length + plates.length > 0
        ? [{ name: 'conductor', stroke: { stroke: METAL, 'stroke-width': 8 } }]
        : []),
      ...(dashes ? [MATERIAL] : []),
    ],
    insides: drawn.flatMap(({ raster }) => raster ?? []),
    surfaces: [...edges, ...plates],
    interfaces,
    charges: marks.map(({ place }) => place),
  };
}
