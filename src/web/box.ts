// The part of the plane that a picture shows.
import type { Span } from '../plot/panel.js';
import type { Box } from './protocol.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

export const lengthOf = ({ min, max }: Span): number => max - min;
export const middleOf = ({ min, max }: Span): number => (min + max) / 2;

const around = (middle: number, length: number): Span => ({ min: middle - length / 2, max: middle + length / 2 });

/** The box around some interleaved points. */
export function boxAround(points: readonly number[]): Box {
  const spans = [0, 1].map(() => ({ min: Infinity, max: -Infinity }));
  points.forEach((coordinate, at) => {
    const span = spans[at % 2];
    [span.min, span.max] = [Math.min(span.min, coordinate), Math.max(span.max, coordinate)];
  });
  return [spans[0], spans[1]];
}

/** With a margin on every side, given as a share of the longer side. */
export function widened([across, up]: Box, share: number): Box {
  const room = 2 * share * Math.max(lengthOf(across), lengthOf(up));
  return [around(middleOf(across), lengthOf(across) + room), around(middleOf(up), lengthOf(up) + room)];
}

/** The least box around this one that fills a picture with one scale on both axes. */
export function fitted([across, up]: Box, { width, height }: Size): Box {
  const pixel = Math.max(lengthOf(across) / width, lengthOf(up) / height);
  return [around(middleOf(across), pixel * width), around(middleOf(up), pixel * height)];
}

/** The box scaled by a factor about a point, and then moved. */
export function transformed(box: Box, factor: number, about: readonly number[], shift = [0, 0]): Box {
  const [across, up] = box.map((span, k) =>
    around(about[k] + factor * (middleOf(span) - about[k]) + shift[k], factor * lengthOf(span)),
  );
  return [across, up];
}
