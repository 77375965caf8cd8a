// Turns a solution into a picture: a graph in 1D, the field with its mesh in 2D, and a cut in 3D.
import type { Case } from '../../case/schema.js';
import type { Polyline } from '../../chart/svg.js';
import type { Shape } from '../../geometry/shape.js';
import { meshBounds } from '../../mesh/describe.js';
import type { Mesh } from '../../mesh/mesh.js';
import { boundaryLoops, meshLines } from '../../plot/mesh-lines.js';
import { AXIS_NAMES, PlanePanel } from '../../plot/panel.js';
import { Quantity } from '../../plot/quantity.js';
import { domainBox } from '../../plot/view.js';
import type { Embedding, Solution } from '../../problem/solution.js';
import { boxAround, fitted, lengthOf, transformed, widened } from '../box.js';
import type { Box, Scene, View } from '../protocol.js';
import { fieldValues } from './field.js';
import { shapesOf } from './handles.js';
import { paint } from './paint.js';

/** The room around a domain, as a share of its size. */
const MARGIN = 0.04;
/** Arrows start at least this many pixels apart. */
const ARROW_SPACING = 7;

type Picture = Omit<Scene, 'dimension' | 'width' | 'height' | 'isError' | 'symbol'>;

function boxOf(mesh: Mesh): Box {
  const { min, max } = meshBounds(mesh);
  return boxAround([...min, ...max]);
}

const panelOf = (box: Box, { width, height }: View, density = 1): PlanePanel =>
  new PlanePanel(box, [0, 1], [0, 0], [Math.round(density * width), Math.round(density * height)]);

/** The whole mesh, unless it was made to reach far out into open space: then the shapes and what is near them. */
function homeBox(spec: Case, { embedding, piecewise }: Solution, view: View): Box {
  const isOpen = 'size' in spec.mesh && !spec.domain;
  const points = isOpen ? shapesOf(spec).flatMap(({ outline }) => outline) : [];
  if (points.length === 0) return fitted(widened(boxOf(embedding?.background ?? piecewise.mesh), MARGIN), view);
  const box = fitted(widened(boxAround(points), 0.25), view);
  // There is nothing to see beyond the axis, or under a ground plane.
  const walls = [spec.coordinates === 'axisymmetric' ? 0 : undefined, spec.electrostatics?.groundPlane];
  const shift = box.map((span, k) => Math.max(0, (walls[k] ?? -Infinity) - 0.15 * lengthOf(span) - span.min));
  return transformed(box, 1, [0, 0], shift);
}

/** The parts of a shape's curves that have the shape on one side only. */
function trueBoundary(domain: Shape, panel: PlanePanel): Polyline[] {
  const { across, up } = panel;
  const pixel = (across.max - across.min) / panel.width;
  const within = { min: [across.min, up.min], max: [across.max, up.max] };
  return domain.outline.curves(within).flatMap(({ curve, plate }) => {
    const segments = Math.min(4000, Math.ceil(Math.hypot(...curve.derivative(0.5)) / pixel / 2) + 8);
    const lines: Polyline[] = [[]];
    for (let k = 0; k <= segments; k++) {
      const t = Math.max(1e-4, Math.min(1 - 1e-4, k / segments));
      const [[x, y], [dx, dy]] = [curve.point(t), curve.derivative(t)];
      const step = (1e-3 * pixel) / Math.hypot(dx, dy);
      const isInside = (side: number): boolean => domain.contains([x + side * dy, y - side * dx]);
      if (plate || isInside(step) !== isInside(-step)) lines[lines.length - 1].push(panel.x(x), panel.y(y));
      else if (lines[lines.length - 1].length > 0) lines.push([]);
    }
    return lines;
  });
}

function arrowsOf({ surrogatePoints, truePoints }: Embedding, panel: PlanePanel): Polyline[] {
  const [from, to] = [panel.toPage(surrogatePoints), panel.toPage(truePoints)];
  const arrows: Polyline[] = [];
  for (let at = 0, last = [Infinity, Infinity]; at < from.length; at += 2) {
    if (Math.hypot(from[at] - last[0], from[at + 1] - last[1]) < ARROW_SPACING) continue;
    arrows.push((last = [from[at], from[at + 1], to[at], to[at + 1]]));
  }
  return arrows;
}

/** A background mesh stays while a shape moves, and so do its lines. */
let kept: { mesh: Mesh; id: string; lines?: Polyline[] } | undefined;

function keptLines(mesh: Mesh, panel: PlanePanel): Polyline[] | undefined {
  const id = JSON.stringify([panel.across, panel.up, panel.width]);
  if (kept?.mesh !== mesh || kept.id !== id) kept = { mesh, id, lines: meshLines(mesh, panel) };
  return kept.lines;
}

function planePicture(spec: Case, solution: Solution, view: View): Picture {
  const { embedding, piecewise } = solution;
  const box = view.box ? fitted(view.box, view) : homeBox(spec, solution, view);
  const [panel, fine] = [panelOf(box, view), panelOf(box, view, view.density)];
  const rim = boundaryLoops(piecewise.mesh, panel);
  const field = paint(fieldValues(solution, fine, view), fine.width, view);
  const shared = { box, field, axes: solution.coordinates === 'axisymmetric' ? ['r', 'z'] : ['x', 'y'] };
  if (solution.panels) return { ...shared, mesh: [], boundary: solution.panels.map(({ path }) => panel.toPage(path)) };
  if (!embedding) {
    const shapes = shapesOf(spec).filter(({ key }) => key[0] !== 'domain');
    const least = [solution.coordinates === 'axisymmetric' ? 0 : -Infinity, -Infinity];
    const outlines = shapes.map(({ outline }) =>
      panel.toPage(Float64Array.from(outline, (value, k) => Math.max(value, least[k % 2]))),
    );
    // In open space the mesh ends, but the domain does not.
    const isOpen = solution.farField && outlines.length > 0;
    return { ...shared, mesh: keptLines(piecewise.mesh, panel), boundary: [...(isOpen ? [] : rim), ...outlines] };
  }
  return {
    ...shared,
    mesh: keptLines(embedding.background, panel),
    boundary: trueBoundary(embedding.domain, panel),
    surrogate: rim,
    arrows: arrowsOf(embedding, panel),
  };
}

function cutPicture(solution: Solution, view: View): Picture {
  const { axis, share } = view.cut;
  const spans = domainBox(solution);
  const level = spans[axis].min + share * lengthOf(spans[axis]);
  const [across, up] = spans.toSpliced(axis, 1);
  const box = fitted(view.box ?? widened([across, up], MARGIN), view);
  const panel = panelOf(box, view, view.density);
  // A plane along the faces of cells would leave it to round-off which of them it meets.
  const plane = { axis, level: level + 1e-9 * lengthOf(spans[axis]) };
  const field = paint(fieldValues(solution, panel, view, plane), panel.width, view);
  const shown = Math.abs(level) < 1e-12 * lengthOf(spans[axis]) ? 0 : level;
  return { box, level: shown, axes: AXIS_NAMES.toSpliced(axis, 1), field, mesh: [], boundary: [] };
}

function graphPicture(solution: Solution, { width, height, isError, box: chosen }: View): Picture {
  const [whole] = domainBox(solution);
  const across = chosen?.[0] ?? widened([whole, whole], MARGIN)[0];
  const quantity = new Quantity(solution, isError);
  const places = new Float64Array(2 * width).map((_, k) => across.min + (k / 2 / width) * (across.max - across.min));
  const values = quantity.at(places);
  const [min, max] = quantity.min <= quantity.max ? [quantity.min, quantity.max] : [0, 0];
  const room = quantity.flat || min === max ? Math.abs(max) || 1 : 0.08 * (max - min);
  const box: Box = [across, { min: min - room, max: max + room }];
  const panel = new PlanePanel(box, [0, 1], [0, 0], [width, height]);
  const graph: Polyline[] = [[]];
  values.forEach((value, k) =>
    Number.isNaN(value) ? graph.push([]) : graph[graph.length - 1].push(k / 2, panel.y(value)),
  );
  const { points } = solution.embedding?.background ?? solution.piecewise.mesh;
  const mesh = points.length > width / 3 ? undefined : Array.from(points, (x) => [panel.x(x), 0, panel.x(x), height]);
  return { box, axes: ['x', isError ? 'error' : 'u'], graph, mesh, boundary: [] };
}

export function sceneOf(spec: Case, solution: Solution, wanted: View): Scene {
  const view = { ...wanted, isError: wanted.isError && solution.exact !== undefined };
  const { dimension } = solution;
  const picture =
    dimension === 2
      ? planePicture(spec, solution, view)
      : (dimension === 1 ? graphPicture : cutPicture)(solution, view);
  const symbol = solution.imaginary ? 'Re u' : 'u';
  return { ...picture, symbol, dimension, width: view.width, height: view.height, isError: view.isError };
}
