import { InputError } from '../errors.js';
import { CellMap } from '../mesh/cell-map.js';
import type { Solution } from '../problem/solution.js';
import { referenceCell } from '../reference/cell.js';
import { colourBar } from './bands.js';
import { drawBodies } from './bodies.js';
import { type Figure, type LineStyle, stroked } from './page.js';
import { AXIS_NAMES, PlanePanel, type Span } from './panel.js';
import { addPoints, BAR_GAP, BOUNDARY, calibrate, clippedField, PANEL_SIZE, sampledOutline, scaleOf } from './plane.js';
import type { Quantity } from './quantity.js';
import { sampleRaster } from './raster.js';
import { Strength } from './scaled.js';
import { axisNamesOf, isStaged } from './scene.js';
import { blankConductors, edgesOf, linesFor, voltageNotes } from './staged.js';
import { idFor, italic, label, pathData, tag } from '../chart/svg.js';
import { formatNumber, roundStep } from '../chart/ticks.js';
import { domainBox, fitToPage, shownBox } from './view.js';

/** The plane on which one coordinate has a given value. */
export interface Slice {
  readonly axis: (typeof AXIS_NAMES)[number];
  readonly at: number;
}

const SMALL_PANEL = 280;
const CAPTION_HEIGHT = 18;

/** The middle of the domain's box, rounded. If a plane through it meets no cell, the middle of the nearest cell. */
function crossingPoint(solution: Solution): number[] {
  const { mesh } = solution.piecewise;
  const middle = domainBox(solution).map(({ min, max }) => {
    const step = roundStep((max - min) / 20);
    return Math.round((min + max) / 2 / step) * step;
  });
  const met = [false, false, false];
  let [nearest, least] = [middle, Infinity];
  for (const block of mesh.blocks) {
    const map = new CellMap(mesh, block, Float64Array.from(referenceCell(block.shape).centre));
    for (let cell = block.first; cell < block.first + block.count; cell++) {
      const { points } = map.moveTo(cell);
      const offsets = middle.map((coordinate, axis) => Math.abs(points[axis] - coordinate));
      const distance = Math.hypot(...offsets);
      const meets = offsets.map((offset, axis) => !met[axis] && offset < solution.meshSize);
      if (distance >= least && !meets.includes(true)) continue;
      if (distance < least && solution.value(points) !== null) [nearest, least] = [Array.from(points), distance];
      meets.forEach((near, axis) => (met[axis] ||= near && solution.value(points.with(axis, middle[axis])) !== null));
    }
  }
  return met.includes(false) ? nearest : middle;
}

/** One slice of a field in space, or three at right angles, side by side under one colour bar. */
export async function sliceFigure(
  solution: Solution,
  quantity: Quantity,
  slice?: Slice,
  window?: readonly Span[],
): Promise<Figure> {
  const { box, lengths, notes } = fitToPage(
    window ?? shownBox(solution),
    slice ? PANEL_SIZE : SMALL_PANEL,
    !window && !solution.farField,
  );
  const origin = slice
    ? [slice.at, slice.at, slice.at]
    : (window?.map(({ min, max }) => (min + max) / 2) ?? crossingPoint(solution));
  const planes = (slice ? [AXIS_NAMES.indexOf(slice.axis)] : [2, 1, 0]).map((normal) => {
    const panel = new PlanePanel(box, [0, 1, 2].toSpliced(normal, 1), origin, lengths, axisNamesOf(solution));
    return { normal, panel, bodies: isStaged(solution) ? drawBodies(solution.model, panel) : undefined };
  });
  calibrate(solution, quantity, planes);
  const views = planes.map(({ normal, panel, bodies }) => {
    const raster = sampleRaster(quantity, panel, []);
    const outline = sampledOutline(quantity, panel, raster);
    addPoints(quantity, panel, raster, outline.flat());
    if (slice && outline.length === 0) {
      const { min, max } = domainBox(solution)[normal];
      const reach = `which lies between about ${slice.axis} = ${Number(min.toPrecision(4))} and ${Number(max.toPrecision(4))}`;
      throw new InputError(`The plane ${slice.axis} = ${slice.at} misses the domain, ${reach}.`, {
        key: ['slice', 'at'],
      });
    }
    return { normal, panel, bodies, raster, outline: pathData(outline, true) };
  });
  const bands = scaleOf(
    quantity,
    views.map(({ raster }) => raster),
  );
  const height = Math.max(...views.map(({ panel }) => panel.height));
  const staged = isStaged(solution) ? solution : undefined;
  const edged = staged && edgesOf(staged, quantity, bands);
  const styles: LineStyle[] = [];
  const parts = [];
  let left = -views[0].panel.margin;
  for (const { normal, panel, bodies, raster, outline } of views) {
    left += panel.margin;
    const digits =
      4 + Math.max(0, Math.ceil(Math.log10(Math.abs(origin[normal]) / (box[normal].max - box[normal].min))));
    const caption = `${italic(AXIS_NAMES[normal])} = ${formatNumber(origin[normal], digits)}${staged ? ' m' : ''}`;
    const transform = `translate(${left.toFixed(1)} ${(CAPTION_HEIGHT + height - panel.height).toFixed(1)})`;
    const id = idFor(`${panel.width} ${panel.height}`);
    const lines = staged && bodies && linesFor(staged, quantity, panel, raster, bodies);
    if (bodies && quantity instanceof Strength) blankConductors(raster, bodies);
    styles.push(...(bodies?.legend ?? []), ...(edged ? [edged] : []), ...(lines?.legend ?? []));
    const layers = [
      await clippedField(raster, bands, outline, (lines?.markup ?? '') + (bodies?.materials ?? ''), edged),
      stroked(outline, BOUNDARY),
      bodies?.conductors ?? '',
    ];
    parts.push(
      tag(
        'g',
        { transform },
        tag('clipPath', { id: `${id}-${normal}` }, tag('rect', { width: panel.width, height: panel.height })),
        tag('g', { 'clip-path': `url(#${id}-${normal})` }, ...layers),
        panel.frame(),
        label(panel.width / 2, -8, 'middle', caption),
      ),
    );
    left += panel.width + BAR_GAP;
  }
  const bar = colourBar(bands, quantity.symbol, left, height);
  parts.push(tag('g', { transform: `translate(0 ${CAPTION_HEIGHT})` }, bar.markup));
  const { margin } = views[0].panel;
  return {
    markup: parts.join(''),
    margin,
    width: left + bar.width,
    height: height + CAPTION_HEIGHT,
    legend: [...new Map(styles.map((style) => [style.name, style])).values()],
    notes: [...(staged ? voltageNotes(staged, left) : []), ...notes, ...bands.notes],
  };
}
