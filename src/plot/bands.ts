import { type Colour, diverging, hex, sequential } from './colours.js';
import type { Quantity } from './quantity.js';
import type { Raster } from './raster.js';
import { type Axis, axisOf } from './units.js';
import { INK, label, pathData, tag, textWidth, sideLabel } from '../chart/svg.js';
import { formatNumber, multiples, roundStep } from '../chart/ticks.js';

/** A range cut into bands of one colour each. Band k lies between `levels[k - 1]` and `levels[k]`. */
export interface Bands {
  readonly min: number;
  readonly max: number;
  readonly levels: readonly number[];
  readonly colours: readonly Colour[];
  readonly notes: readonly string[];
  /** For a scale that is not linear. */
  readonly marks?: Axis;
}

const MOST_BANDS = 32;
const BAR_WIDTH = 16;

/** The end of an error's scale: its largest size, unless that is a spike which would leave the rest blank. */
function errorReach(largest: number, rasters: readonly Raster[]): number {
  const sizes = rasters.flatMap(({ values }) =>
    Array.from(
      values.filter((value, node) => node % 7 === 0 && !Number.isNaN(value)),
      Math.abs,
    ),
  );
  const bulk = Float64Array.from(sizes).sort()[Math.floor(0.995 * sizes.length)];
  return bulk > 0 && largest > 4 * bulk ? 1.5 * bulk : largest;
}

/** Bands at round values. For an error they are symmetric, with zero in the middle of the palest. */
export function bandsOf(
  { min: least, max: most, flat, isError }: Pick<Quantity, 'min' | 'max' | 'flat' | 'isError'>,
  rasters: readonly Raster[],
): Bands {
  const scale = isError ? diverging : sequential;
  const largest = Math.max(-least, most);
  const reach = isError ? errorReach(largest, rasters) : largest;
  if (isError ? reach === 0 : flat) return { min: most, max: most, levels: [], colours: [scale(0.5)], notes: [] };
  const [min, max] = isError ? [-reach, reach] : [least, most];
  const step = roundStep((max - min) / MOST_BANDS);
  // A level exactly at a round or an extreme value would follow the noise of a plateau.
  const shift = isError ? step / 2 : -2e-3 * step;
  const levels = multiples(step, min + step / 4 - shift, max - step / 4 - shift).map((level) => level + shift);
  const colours = Array.from({ length: levels.length + 1 }, (_, k) => scale(k / levels.length));
  const notes =
    reach < largest
      ? [`The error passes the ends of the scale in places, and reaches ${formatNumber(largest, 2)}.`]
      : [];
  return { min, max, levels, colours, notes };
}

/** A vertical colour bar with its top left corner at (left, 0), and the room that it takes with its labels. */
export function colourBar(
  bands: Bands,
  symbol: string,
  left: number,
  height: number,
): { markup: string; width: number } {
  const { min, max, levels, colours } = bands;
  const y = (value: number): number => (min === max ? height / 2 : (height * (max - value)) / (max - min));
  const right = left + BAR_WIDTH;
  const marks = bands.marks ?? axisOf(min, max, Math.max(4, height / 45), symbol);
  const labelWidth = Math.max(...marks.labels.map((text) => textWidth(text)));
  const swatches = colours.map((colour, k) =>
    tag('rect', { x: left, width: BAR_WIDTH, height: k === 0 ? height : y(levels[k - 1]), fill: hex(colour) }),
  );
  const markup = tag(
    'g',
    { class: 'colour-bar' },
    ...swatches,
    tag('rect', { x: left, width: BAR_WIDTH, height, fill: 'none', stroke: INK, 'stroke-width': 0.8 }),
    tag('path', {
      d: pathData(marks.values.map((value) => [right, y(value), right + 4, y(value)])),
      stroke: INK,
      'stroke-width': 0.8,
    }),
    ...marks.values.map((value, k) => label(right + 9 + labelWidth, y(value) + 4.5, 'end', marks.labels[k])),
    sideLabel(right + labelWidth + 30, height / 2, marks.title),
  );
  return { markup, width: BAR_WIDTH + labelWidth + 36 };
}
