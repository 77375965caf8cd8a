import { type Colour, diverging, hex, sequential } from './colours.js';
import type { Quantity } from './quantity.js';
import { INK, label, pathData, tag, textWidth, uprightLabel } from './svg.js';
import { multiples, roundStep, ticks } from './ticks.js';

/** A range cut into bands of one colour each. Band k lies between `levels[k - 1]` and `levels[k]`. */
export interface Bands {
  readonly min: number;
  readonly max: number;
  readonly levels: readonly number[];
  readonly colours: readonly Colour[];
}

const MOST_BANDS = 32;
const BAR_WIDTH = 16;

/** Bands at round values. For an error they are symmetric, with zero in the middle of the palest. */
export function bandsOf({ min: least, max: most, flat, isError }: Quantity): Bands {
  const scale = isError ? diverging : sequential;
  const reach = Math.max(-least, most);
  if (isError ? reach === 0 : flat) return { min: most, max: most, levels: [], colours: [scale(0.5)] };
  const [min, max] = isError ? [-reach, reach] : [least, most];
  const step = roundStep((max - min) / MOST_BANDS);
  const shift = isError ? step / 2 : 0;
  // A level at an extreme value would follow the noise of a flat boundary or plateau.
  const levels = multiples(step, min + step / 4 - shift, max - step / 4 - shift).map((level) => level + shift);
  const colours = Array.from({ length: levels.length + 1 }, (_, k) => scale(k / levels.length));
  return { min, max, levels, colours };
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
  const marks = ticks(min, max, Math.max(4, height / 45));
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
    ...marks.values.map((value, k) => label(right + 8 + labelWidth, y(value) + 4.5, 'end', marks.labels[k])),
    uprightLabel(right + labelWidth + 30, height / 2, marks.title(symbol)),
  );
  return { markup, width: BAR_WIDTH + labelWidth + 36 };
}
