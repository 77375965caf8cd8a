// Ticks for quantities whose names end with an SI unit, such as "x (m)", which takes a prefix.
import { type Ticks, ticks } from '../chart/ticks.js';

const UNIT = / \((m|V|V\/m|T|T m)\)$/;
const PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];
const PLAIN = PREFIXES.indexOf('');

/** The power of ten in which to give values up to `size`, and the name with the unit that goes with it. */
export function prefixed(name: string, size: number): { exponent: number; name: string } | undefined {
  const thousands = size >= 0.2 && size < 1e4 ? 0 : Math.floor(Math.log10(size) / 3 + 1e-9);
  const prefix = PREFIXES[PLAIN + thousands];
  if (prefix === undefined || !UNIT.test(name)) return undefined;
  return { exponent: 3 * thousands, name: name.replace(UNIT, ` (${prefix}$1)`) };
}

export interface Axis extends Pick<Ticks, 'values' | 'labels'> {
  /** As markup. */
  readonly title: string;
}

/** About `count` round values. `size` picks the prefix, so that two axes can share it. */
export function axisOf(min: number, max: number, count: number, name: string, size = Math.max(-min, max)): Axis {
  const unit = prefixed(name, size) ?? { exponent: 0, name };
  const scale = 10 ** unit.exponent;
  const { values, labels, title } = ticks(min / scale, max / scale, count);
  return { values: values.map((value) => value * scale), labels, title: title(unit.name) };
}
