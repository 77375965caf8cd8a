// Pictures with conductors, materials and field lines, in the plane.
import { idFor, INK, pathData, tag, textWidth } from '../chart/svg.js';
import { formatNumber } from '../chart/ticks.js';
import { type Bands, colourBar } from './bands.js';
import { type Bodies, drawBodies } from './bodies.js';
import { Clearing, pointsAlong } from './clearing.js';
import { fieldLines } from './field-lines.js';
import { type Figure, type LineStyle, stroked } from './page.js';
import { PlanePanel, type Span } from './panel.js';
import { addPoints, BAR_GAP, BOUNDARY, calibrate, clippedField, PANEL_SIZE, sampledOutline, scaleOf } from './plane.js';
import type { Quantity } from './quantity.js';
import { type Raster, sampleRaster } from './raster.js';
import { Potential, Strength } from './scaled.js';
import { axisNamesOf, type Staged } from './scene.js';
import { fitToPage, shownBox } from './view.js';
import { openWindow } from './window.js';

const EQUIPOTENTIAL: LineStyle = {
  name: 'equipotentials',
  stroke: { stroke: INK, 'stroke-opacity': 0.4, 'stroke-width': 0.5 },
};

/** The conductors' voltages, as many as fit in a line. */
export function voltageNotes({ conductors = {}, model: { problem } }: Staged, width: number): string[] {
  const entries = Object.entries(conductors).map(([name, { voltage }]) => {
    const { re, im } = typeof voltage === 'number' ? { re: voltage, im: 0 } : voltage;
    return { name: name.slice(0, 24), re, im };
  });
  const largest = Math.max(...entries.map(({ re, im }) => Math.hypot(re, im)));
  const shown = (part: number): number => (Math.abs(part) > 1e-7 * largest ? part : 0);
  const parts = entries.map(({ name, re, im }) => {
    const rest = shown(im) ? ` ${im < 0 ? '−' : '+'} ${formatNumber(Math.abs(im), 4)}j` : '';
    return `${name}: ${formatNumber(shown(re), 4)}${rest} V`;
  });
  if (problem.frequency !== undefined) parts.unshift(`${formatNumber(problem.frequency, 4)} Hz`);
  const fitting = parts.filter((_, k) => textWidth(parts.slice(0, k + 1).join(',  '), 11) < width);
  return fitting.length > 0 ? [[...fitting, ...(fitting.length < parts.length ? ['…'] : [])].join(',\u2002')] : [];
}

/** The field jumps to 0 in a conductor, which would show as a fringe of all colours. */
export function blankConductors(raster: Raster, { insides }: Bodies): void {
  for (const { values } of insides) values.forEach((value, node) => value === 1 && (raster.values[node] = NaN));
}

/** Equipotentials are drawn as the edges of the bands of an electric potential. */
export const edgesOf = (solution: Staged, quantity: Quantity, { levels }: Bands): LineStyle | undefined =>
  quantity instanceof Potential && solution.conductors && levels.length > 0 ? EQUIPOTENTIAL : undefined;

/** There are none for an error, an imaginary part or a constant potential. */
export function linesFor(
  solution: Staged,
  quantity: Quantity,
  panel: PlanePanel,
  raster: Raster,
  bodies: Bodies,
): ReturnType<typeof fieldLines> {
  const hasLines =
    quantity instanceof Strength || (quantity instanceof Potential && quantity.solution === solution && !quantity.flat);
  return hasLines
    ? fieldLines(solution, panel, new Clearing(panel, raster.values).around(bodies))
    : { markup: '', legend: [] };
}

/** `solution` is the whole one, of which the quantity may be the imaginary part. */
export async function stagedFigure(solution: Staged, quantity: Quantity, window?: readonly Span[]): Promise<Figure> {
  const { model } = solution;
  const isOpen = model.fillsSpace || solution.farField !== undefined;
  const shown = window ?? (model.fillsSpace ? openWindow(solution) : shownBox(solution));
  const { box, lengths, notes } = fitToPage(shown, PANEL_SIZE, !window && !isOpen);
  const panel = new PlanePanel(box, [0, 1], [0, 0], lengths, axisNamesOf(solution));
  const { width, height } = panel;
  const bodies = drawBodies(model, panel);
  calibrate(solution, quantity, [{ panel, bodies }]);
  const surfaces = pointsAlong(bodies.surfaces);
  const raster = sampleRaster(quantity, panel, [
    ...surfaces,
    ...pointsAlong(bodies.interfaces),
    ...bodies.charges.flat(),
  ]);
  const outline = sampledOutline(quantity, panel, raster);
  addPoints(quantity, panel, raster, [...outline.flat(), ...surfaces]);
  const bands = scaleOf(quantity, [raster]);
  const lines = linesFor(solution, quantity, panel, raster, bodies);
  if (quantity instanceof Strength) blankConductors(raster, bodies);

  const outlineData = pathData(outline, true);
  const edged = edgesOf(solution, quantity, bands);
  const id = idFor(`${width} ${height}`);
  const layers = [
    await clippedField(raster, bands, outlineData, lines.markup + bodies.materials, edged),
    model.fillsSpace ? '' : stroked(outlineData, BOUNDARY),
    bodies.conductors,
  ];
  const bar = colourBar(bands, quantity.symbol, width + BAR_GAP, height);
  const across = width + BAR_GAP + bar.width;
  // A body of revolution is cut off at its axis.
  const left = solution.coordinates === 'axisymmetric' ? Math.max(0, panel.x(0) - 1) : 0;
  return {
    markup:
      tag('clipPath', { id: `${id}-${Math.round(left)}` }, tag('rect', { x: left, width: width - left, height })) +
      tag('g', { 'clip-path': `url(#${id}-${Math.round(left)})` }, ...layers) +
      panel.frame() +
      bar.markup,
    margin: panel.margin,
    width: across,
    height,
    legend: [...bodies.legend, ...(edged ? [edged] : []), ...lines.legend],
    notes: [...voltageNotes(solution, Math.max(across, 400)), ...notes, ...bands.notes],
  };
}
