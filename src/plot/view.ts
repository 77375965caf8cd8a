import { meshBounds } from '../mesh/describe.js';
import type { Solution } from '../problem/solution.js';
import type { Span } from './panel.js';

/** A box flatter than this is stretched. */
const MOST_ASPECT = 8;

const lengthOf = ({ min, max }: Span): number => max - min;

/** The box around the domain. For an embedded one it is known from the active cells and the mapped points. */
export function domainBox({ piecewise, embedding, dimension }: Solution): Span[] {
  const bounds = meshBounds(piecewise.mesh);
  const [min, max] = [[...bounds.min], [...bounds.max]];
  embedding?.truePoints.forEach((coordinate, at) => {
    min[at % dimension] = Math.min(min[at % dimension], coordinate);
    max[at % dimension] = Math.max(max[at % dimension], coordinate);
  });
  return min.map((low, axis) => ({ min: low, max: max[axis] }));
}

/** The box to show: the whole of a plane mesh, unless the domain is a small part of it. */
export function shownBox(solution: Solution): Span[] {
  const box = domainBox(solution);
  if (!solution.embedding) return box;
  const { min, max } = meshBounds(solution.embedding.background);
  const whole = solution.dimension === 2 && box.every((span, axis) => lengthOf(span) > 0.55 * (max[axis] - min[axis]));
  // A corner of the domain can lie a cell or two beyond every active cell.
  const room = whole ? Infinity : (solution.dimension === 2 ? 2 : 1) * solution.meshSize;
  return box.map((span, axis) => ({
    min: Math.max(min[axis], span.min - room),
    max: Math.min(max[axis], span.max + room),
  }));
}

/** A box, with a margin unless it is to fill the frame, and its sides on the page, of which the longest is `size`. */
export function fitToPage(
  box: readonly Span[],
  size: number,
  hasMargin = true,
): { box: Span[]; lengths: number[]; notes: string[] } {
  const margin = hasMargin ? size / 40 : 0;
  const longest = Math.max(...box.map(lengthOf));
  const shares = box.map((span) => lengthOf(span) / longest);
  const inner = shares.map((share) => (size - 2 * margin) * (share * MOST_ASPECT < 1 ? 0.35 : share));
  return {
    box: box.map((span, axis) => {
      const room = (margin * lengthOf(span)) / inner[axis];
      return { min: span.min - room, max: span.max + room };
    }),
    lengths: inner.map((length) => length + 2 * margin),
    notes: shares.some((share) => share * MOST_ASPECT < 1) ? ['The axes have different scales.'] : [],
  };
}
