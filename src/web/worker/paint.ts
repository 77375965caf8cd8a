import { roundStep } from '../../chart/ticks.js';
import { memoize } from '../../memo.js';
import { diverging, sequential } from '../../plot/colours.js';
import { FLAT } from '../../plot/quantity.js';
import type { Painting, View } from '../protocol.js';

const SHADES = 512;
const MOST_CONTOURS = 20;

/** Opaque colours, each as the four bytes of one pixel. */
const paletteOf = memoize((isError: boolean) => {
  const colours = Array.from({ length: SHADES }, (_, k) => [
    ...(isError ? diverging : sequential)(k / (SHADES - 1)),
    255,
  ]);
  return new Uint32Array(Uint8Array.from(colours.flat()).buffer);
});

/** Lightens the pixels near round values, by their distance from them. */
function addContours({ pixels, width, range: { min, max } }: Painting, values: Float64Array, density: number): void {
  const step = roundStep((max - min) / MOST_CONTOURS);
  for (let at = 0; at + width < values.length; at++) {
    const dx = values[at + 1] - values[at];
    const dy = values[at + width] - values[at];
    const slope = density * Math.sqrt(dx * dx + dy * dy);
    const level = step * Math.round(values[at] / step);
    const distance = Math.abs(values[at] - level) / slope;
    // On a plateau or a ridge at a round value, a contour would follow noise.
    if (!(distance < 1) || slope < 1e-5 * step || slope > step / 2 || Math.min(level - min, max - level) < step / 20)
      continue;
    for (let k = 4 * at; k < 4 * at + 3; k++) pixels[k] += 0.75 * (1 - distance) * (255 - pixels[k]);
  }
}

/** Colours the values, on a scale that spans them. That of an error has zero in its middle. NaN is left clear. */
export function paint(values: Float64Array, width: number, { isError, contours, density }: View): Painting {
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  const size = Math.max(-min, max);
  if (isError) [min, max] = [-size, size];
  const isFlat = !(max - min > FLAT * size);
  const [scale, offset] = isFlat ? [0, SHADES / 2] : [(SHADES - 1) / (max - min), 0.5];
  const palette = paletteOf(isError);
  const words = new Uint32Array(values.length);
  for (let at = 0; at < values.length; at++) {
    const shade = (values[at] - min) * scale + offset;
    if (shade >= 0 && shade < SHADES) words[at] = palette[shade | 0];
  }
  const range = { min: isFlat ? max : min, max };
  const painting = { width, height: values.length / width, pixels: new Uint8ClampedArray(words.buffer), range };
  if (contours && !isError && !isFlat) addContours(painting, values, density);
  return painting;
}
