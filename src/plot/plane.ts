import { cellSize } from '../mesh/cell-map.js';
import { cellCount, cellVertices, type Mesh, pointAt } from '../mesh/mesh.js';
import { type Bands, bandsOf, colourBar } from './bands.js';
import { filledContours } from './contours.js';
import { boundaryLoops, meshLines } from './mesh-lines.js';
import { traceOutline } from './outline.js';
import { type Figure, type LineStyle, stroked } from './page.js';
import { PlanePanel } from './panel.js';
import type { Quantity } from './quantity.js';
import { continueOutside, type Raster, sampleRaster } from './raster.js';
import { idFor, INK, pathData, type Polyline, tag } from '../chart/svg.js';
import { fitToPage, shownBox } from './view.js';

export const PANEL_SIZE = 520;
export const BAR_GAP = 18;

const MESH: LineStyle = { name: 'mesh', stroke: { stroke: '#8c8c8c', 'stroke-width': 0.6 } };
const INACTIVE: LineStyle = { name: 'inactive cells', stroke: { stroke: '#d4d4d4', 'stroke-width': 0.5 } };
export const BOUNDARY: LineStyle = {
  name: 'boundary',
  stroke: { stroke: INK, 'stroke-width': 1.3, 'stroke-miterlimit': 10 },
};

/** Its colour is one that neither scale has nearby. */
const surrogateStyle = (isError: boolean): LineStyle => ({
  name: 'surrogate boundary',
  stroke: { stroke: isError ? '#007a5e' : '#e8590c', 'stroke-width': 1.4, 'stroke-linejoin': 'round' },
});

/** The vertices of cells that are small both on the page and for their mesh, where a graded mesh expects detail. */
function refinedVertices(mesh: Mesh, panel: PlanePanel): Float64Array {
  const sizes = new Float64Array(cellCount(mesh)).map((_, cell) => cellSize(mesh, cell));
  const pixel = (panel.across.max - panel.across.min) / panel.width;
  const small = Math.min(8 * pixel, sizes.reduce((a, b) => Math.max(a, b)) / 4);
  const vertices = new Set<number>();
  sizes.forEach((size, cell) => size < small && cellVertices(mesh, cell).forEach((vertex) => vertices.add(vertex)));
  return Float64Array.from([...vertices].flatMap((vertex) => [...pointAt(mesh.points, vertex, 2)]));
}

/** Points of some lines, a pixel or two apart. */
function pointsAlong(lines: readonly Polyline[]): number[] {
  const points: number[] = [];
  for (const line of lines) {
    points.push(line[0], line[1]);
    for (let at = 2; at < line.length; at += 2) {
      const [x, y] = points.slice(-2);
      const steps = Math.floor(Math.hypot(line[at] - x, line[at + 1] - y));
      for (let k = 1; k <= steps; k++)
        points.push(x + ((line[at] - x) * k) / steps, y + ((line[at + 1] - y) * k) / steps);
    }
  }
  return points;
}

/** The boundary of the domain in a panel, from where the solution has values. */
export function sampledOutline({ solution }: Quantity, panel: PlanePanel, raster: Raster): Polyline[] {
  return traceOutline(raster, (page) =>
    Array.from(solution.evaluate(panel.toSpace(page)).values, (value) => !Number.isNaN(value)),
  );
}

/** Takes in values at points of the page, which widen the range, and stand in for a domain too thin to hold a node. */
export function addPoints(quantity: Quantity, panel: PlanePanel, raster: Raster, page: readonly number[]): void {
  quantity.at(panel.toSpace(page)).forEach((value, q) => {
    const node = raster.nodeAt(page[2 * q], page[2 * q + 1]);
    const around = [0, 1, -1, raster.columns, -raster.columns];
    if (node >= 0 && around.every((step) => Number.isNaN(raster.values[node + step]))) raster.values[node] = value;
  });
}

/** Filled contours with `overlay` on top, clipped to an outline given as path data. */
export async function clippedField(raster: Raster, bands: Bands, outline: string, overlay = ''): Promise<string> {
  continueOutside(raster);
  const id = idFor(outline);
  return (
    tag('clipPath', { id }, tag('path', { d: outline, 'clip-rule': 'evenodd' })) +
    tag('g', { class: 'field', 'clip-path': `url(#${id})` }, await filledContours(raster, bands), overlay)
  );
}

/** A plane field with its mesh and its boundaries. */
export async function planeFigure(quantity: Quantity): Promise<Figure> {
  const { solution, isError } = quantity;
  const { embedding, piecewise } = solution;
  const { box, lengths, notes } = fitToPage(shownBox(solution), PANEL_SIZE);
  const panel = new PlanePanel(box, [0, 1], [0, 0], lengths);
  const { width, height } = panel;
  const rim = boundaryLoops(piecewise.mesh, panel);
  const refined = panel.toPage(refinedVertices(piecewise.mesh, panel));
  const onBoundary = embedding ? panel.toPage(embedding.truePoints) : pointsAlong(rim);
  const raster = sampleRaster(quantity, panel, [...refined, ...onBoundary]);
  const outline = embedding ? sampledOutline(quantity, panel, raster) : rim;
  addPoints(quantity, panel, raster, [...(embedding ? outline.flat() : onBoundary), ...refined.slice(0, 40_000)]);
  const bands = bandsOf(quantity, [raster]);

  // A full line would hide a domain that is only a few pixels across.
  const thin = raster.values.filter(Number.isFinite).length < 1.5 * pointsAlong(outline).length;

  const edges = meshLines(piecewise.mesh, panel);
  const background = edges && embedding && meshLines(embedding.background, panel);
  if (!edges) notes.push('The mesh is too fine to draw.');
  else if (embedding && !background) notes.push('The inactive cells are too many to draw.');
  const [meshData, outlineData] = [pathData(edges ?? []), pathData(outline, true)];
  const strength = Math.min(1, 0.45 + 8000 / (meshData.length + 1));
  const overField = isError
    ? { stroke: '#000', 'stroke-opacity': 0.22 * strength }
    : { stroke: '#fff', 'stroke-opacity': 0.45 * strength };
  const overlay = meshData && stroked(meshData, { ...MESH, stroke: { ...MESH.stroke, ...overField } });
  const boundary = {
    name: embedding ? 'true boundary' : BOUNDARY.name,
    stroke: { ...BOUNDARY.stroke, ...(thin && { 'stroke-width': 0.3 }) },
  };
  const surrogate = surrogateStyle(isError);
  const frame = { id: idFor(`${width} ${height}`), rect: tag('rect', { width, height }) };
  const layers = [
    background ? stroked(pathData(background), INACTIVE) : '',
    embedding && meshData ? stroked(meshData, MESH) : '',
    await clippedField(raster, bands, outlineData, overlay),
    embedding ? stroked(pathData(rim, true), surrogate) : '',
    stroked(outlineData, boundary),
  ];
  const bar = colourBar(bands, quantity.symbol, width + BAR_GAP, height);
  return {
    markup:
      tag('clipPath', { id: frame.id }, frame.rect) +
      tag('g', { 'clip-path': `url(#${frame.id})` }, ...layers) +
      panel.frame() +
      bar.markup,
    margin: panel.margin,
    width: width + BAR_GAP + bar.width,
    height,
    legend: [
      boundary,
      ...(embedding ? [surrogate] : []),
      ...(meshData ? [MESH] : []),
      ...(background ? [INACTIVE] : []),
    ],
    notes: [...notes, ...bands.notes],
  };
}
