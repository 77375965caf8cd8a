import { cellSize } from '../mesh/cell-map.js';
import { cellCount, cellVertices, type Mesh, pointAt } from '../mesh/mesh.js';
import { concatenate, pick } from '../problem/places.js';
import type { Solution } from '../problem/solution.js';
import { type Bands, bandsOf, colourBar } from './bands.js';
import type { Bodies } from './bodies.js';
import { Clearing, pointsAlong } from './clearing.js';
import { filledContours } from './contours.js';
import { boundaryLoops, meshLines } from './mesh-lines.js';
import { traceOutline } from './outline.js';
import { type Figure, type LineStyle, stroked } from './page.js';
import { PlanePanel, type Span } from './panel.js';
import type { Quantity } from './quantity.js';
import { continueOutside, type Raster, sampleRaster } from './raster.js';
import { Potential, Strength } from './scaled.js';
import { axisNamesOf, isStaged } from './scene.js';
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

/** Sets the scale of a quantity that may be infinite at points, from samples that keep clear of them. */
export function calibrate(
  solution: Solution,
  quantity: Quantity,
  views: readonly { panel: PlanePanel; bodies?: Bodies }[],
): void {
  const hasCharges = isStaged(solution) && solution.model.pointCharges.length > 0;
  if (!(quantity instanceof Strength || hasCharges)) return;
  const clearings = views.map(({ panel, bodies }) =>
    bodies ? new Clearing(panel).around(bodies) : new Clearing(panel),
  );
  const inSpace = (pageOf: (clearing: Clearing, panel: PlanePanel) => number[]): Float64Array =>
    concatenate(views.map(({ panel }, k) => panel.toSpace(pageOf(clearings[k], panel))));
  const spread = inSpace((clearing, panel) => clearing.lattice(panel, 8));
  if (quantity instanceof Strength)
    return quantity.calibrate(
      spread,
      inSpace((clearing) => clearing.borders().flat()),
    );
  const voltages = Object.values((isStaged(solution) && solution.conductors) || {}).map(({ voltage }) =>
    typeof voltage === 'number' ? voltage : voltage[quantity.solution === solution ? 're' : 'im'],
  );
  if (quantity instanceof Potential) quantity.cutOff(spread, voltages);
}

export const scaleOf = (quantity: Quantity, rasters: readonly Raster[]): Bands =>
  quantity instanceof Strength ? quantity.bands() : bandsOf(quantity, rasters);

/** The boundary of the domain in a panel, from where the solution has values. */
export function sampledOutline({ solution }: Quantity, panel: PlanePanel, raster: Raster): Polyline[] {
  return traceOutline(raster, (page) => {
    // Where the domain runs on past the frame, its outline is not seen.
    const inside = Array<boolean>(page.length / 2).fill(true);
    const isSeen = (q: number): boolean =>
      page[2 * q] >= 0 && page[2 * q] <= panel.width && page[2 * q + 1] >= 0 && page[2 * q + 1] <= panel.height;
    const seen = [...inside.keys()].filter(isSeen);
    solution
      .evaluate(panel.toSpace(pick(page, seen, 2)))
      .values.forEach((value, k) => (inside[seen[k]] = !Number.isNaN(value)));
    return inside;
  });
}

/** Takes in values at points of the page, which widen the range, and stand in for a domain too thin to hold a node. */
export function addPoints(quantity: Quantity, panel: PlanePanel, raster: Raster, points: readonly number[]): void {
  const page = points.filter((_, at) => raster.nodeAt(points[at - (at % 2)], points[at + 1 - (at % 2)]) >= 0);
  quantity.at(panel.toSpace(page)).forEach((value, q) => {
    const node = raster.nodeAt(page[2 * q], page[2 * q + 1]);
    const around = [0, 1, -1, raster.columns, -raster.columns];
    if (node >= 0 && around.every((step) => Number.isNaN(raster.values[node + step]))) raster.values[node] = value;
  });
}

/** Filled contours with `overlay` on top, clipped to an outline given as path data. */
export async function clippedField(
  raster: Raster,
  bands: Bands,
  outline: string,
  overlay = '',
  edges?: LineStyle,
): Promise<string> {
  continueOutside(raster);
  const id = idFor(outline);
  return (
    tag('clipPath', { id }, tag('path', { d: outline, 'clip-rule': 'evenodd' })) +
    tag(
      'g',
      { class: 'field', 'clip-path': `url(#${id})` },
      await filledContours(raster, bands, edges?.stroke),
      overlay,
    )
  );
}

/** A plane field with its mesh and its boundaries. */
export async function planeFigure(quantity: Quantity, window?: readonly Span[]): Promise<Figure> {
  const { solution, isError } = quantity;
  const { embedding, piecewise } = solution;
  const { box, lengths, notes } = fitToPage(window ?? shownBox(solution), PANEL_SIZE, !window);
  const panel = new PlanePanel(box, [0, 1], [0, 0], lengths, axisNamesOf(solution));
  const { width, height } = panel;
  const rim = boundaryLoops(piecewise.mesh, panel);
  const refined = panel.toPage(refinedVertices(piecewise.mesh, panel));
  const onBoundary = embedding ? panel.toPage(embedding.truePoints) : pointsAlong(rim);
  calibrate(solution, quantity, [{ panel }]);
  const raster = sampleRaster(quantity, panel, [...refined, ...onBoundary]);
  const outline =
    embedding || window || solution.farField || solution.panels ? sampledOutline(quantity, panel, raster) : rim;
  addPoints(quantity, panel, raster, [...(embedding ? outline.flat() : onBoundary), ...refined.slice(0, 40_000)]);
  const bands = scaleOf(quantity, [raster]);

  // A full line would hide a domain that is only a few pixels across.
  const thin = raster.values.filter(Number.isFinite).length < 1.5 * pointsAlong(outline).length;

  // The mesh of a boundary element solution is only there to be looked at.
  const edges = solution.panels ? [] : meshLines(piecewise.mesh, panel);
  const borders = solution.panels?.map(({ path }) => Array.from(panel.toPage(path))) ?? [];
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
    stroked(outlineData + pathData(borders), boundary),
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
