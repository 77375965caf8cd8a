import type { Vector } from './shape.js';
import { along, largest, norm } from './vector.js';

type Field = (point: Vector) => number;

/**
 * Writes the gradient by central differences of order six and step h. Returns a relative error: the gap to the
 * formula of order four, plus the sixth difference, which shows a kink that symmetry hides from both.
 */
function centralDifferences(f: Field, point: Vector, h: number, out: number[]): number {
  const moved = Array.from(point);
  const centre = f(point);
  let error = 0;
  for (let i = 0; i < moved.length; i++) {
    const at = (k: number): number => {
      moved[i] = point[i] + k * h;
      return f(moved) - centre;
    };
    const p1 = at(1),
      p2 = at(2),
      p3 = at(3),
      m1 = at(-1),
      m2 = at(-2),
      m3 = at(-3);
    moved[i] = point[i];
    out[i] = (45 * (p1 - m1) - 9 * (p2 - m2) + (p3 - m3)) / (60 * h);
    error += Math.abs(out[i] - (8 * (p1 - m1) - (p2 - m2)) / (12 * h));
    error += Math.abs(15 * (p1 + m1) - 6 * (p2 + m2) + (p3 + m3)) / (60 * h);
  }
  return error / norm(out);
}

/** Shortens the step until the differences settle, and tells whether they did. */
function settle(f: Field, point: Vector, longest: number, shortest: number, out: number[]): boolean {
  // Powers of two keep x + kh exact.
  for (let h = 2 ** Math.round(Math.log2(longest)); h >= shortest; h /= 8) {
    const noise = Math.min(1e-5, (4 * Number.EPSILON * largest(point)) / h);
    if (centralDifferences(f, point, h, out) <= Math.max(1e-8, h < longest / 100 ? noise : 0)) return true;
  }
  return false;
}

/** The gradient of f, to about 1e-12 where it is smooth over `scale`. On a kink it is that of one side. */
export function numericalGradient(f: Field, point: Vector, scale: number, out: number[]): void {
  const longest = Math.max(scale / 128, 1e-5 * largest(point));
  const shortest = Math.max(1e-9 * scale, 1e-13 * largest(point));
  if (settle(f, point, longest, shortest, out)) return;
  const beside = along(point, 2048 * shortest, [0.83, 0.47, 0.29]);
  if (!settle(f, beside, 128 * shortest, shortest, out)) centralDifferences(f, point, longest, out);
}
