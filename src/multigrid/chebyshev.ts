// Polynomial smoothing, after Adams, Brezina, Hu and Tuminaro, "Parallel multigrid smoothing: polynomial versus
// Gauss-Seidel". It damps the upper part of the spectrum of D⁻¹A, where D is the diagonal of A.
import { ONE_THREAD, parallelFor, sharedFloat64, type Task } from '../linalg/parallel.js';
import { addScaled, combine, dot } from '../linalg/vector.js';
import type { Level } from './level.js';

const LANCZOS_STEPS = 10;
/** Lanczos estimates lie below the largest eigenvalue, and the polynomial grows fast beyond its interval. */
const MARGIN = 1.1;
/** Entries in one job of a vector update, and the least for which threads are worth waking. */
const [STRETCH, LEAST_PARALLEL_SIZE] = [32768, 100_000];

/** The largest eigenvalue of a symmetric tridiagonal matrix, by bisection on the signs of its pivots. */
function largestOfTridiagonal(diagonal: readonly number[], beside: readonly number[]): number {
  let [low, high] = [0, Math.max(...diagonal) + 2 * Math.max(...beside)];
  for (let step = 0; step < 30; step++) {
    const shift = (low + high) / 2;
    let pivot = 1;
    if (diagonal.every((entry, k) => (pivot = shift - entry - beside[k] ** 2 / pivot) > 0)) high = shift;
    else low = shift;
  }
  return high;
}

/** A fixed pseudo-random vector with entries of about √Dᵢᵢ. */
function startingVector(inverseDiagonal: Float64Array): Float64Array {
  const v = new Float64Array(inverseDiagonal.length);
  for (let i = 0, state = 1; i < v.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    if (inverseDiagonal[i] > 0) v[i] = state / 2 ** 31 / Math.sqrt(inverseDiagonal[i]);
  }
  return v;
}

/** About the largest eigenvalue of D⁻¹A, by the Lanczos process. Its vectors v are orthogonal under D⁻¹, and z = D⁻¹v. */
async function largestEigenvalue({ apply, inverseDiagonal }: Level, z: Float64Array): Promise<number> {
  let [v, previous] = [startingVector(inverseDiagonal), new Float64Array(z.length) as Float64Array];
  const [diagonal, beside]: number[][] = [[], []];
  for (let step = 0, lastLength = 1; step < LANCZOS_STEPS; step++) {
    const length = Math.sqrt(dot(v, multiplyEntries(inverseDiagonal, v, z)));
    if (!(length > 1e-8)) break;
    const image = await apply(z);
    const alpha = dot(z, image) / length ** 2;
    addScaled(combine(previous, -length / lastLength, 1 / length, image), -alpha / length, v);
    [v, previous, lastLength] = [previous, v, length];
    diagonal.push(alpha);
    beside.push(step > 0 ? length : 0);
  }
  return diagonal.length > 0 ? largestOfTridiagonal(diagonal, beside) : 1;
}

function multiplyEntries(a: Float64Array, b: Float64Array, out: Float64Array): Float64Array {
  for (let i = 0; i < out.length; i++) out[i] = a[i] * b[i];
  return out;
}

/** step = keep·step + gain·D⁻¹(b − image), and x += step. No image means that x starts here, from zero. */
interface Update {
  readonly keep: number;
  readonly gain: number;
  readonly inverseDiagonal: Float64Array;
  readonly b: Float64Array;
  readonly image?: Float64Array;
  readonly step: Float64Array;
  readonly x: Float64Array;
}

export function updateStretch({ keep, gain, inverseDiagonal, b, image, step, x }: Update, index: number): void {
  const [from, to] = [index * STRETCH, Math.min(x.length, (index + 1) * STRETCH)];
  if (!image) for (let i = from; i < to; i++) x[i] = step[i] = gain * inverseDiagonal[i] * b[i];
  else for (let i = from; i < to; i++) x[i] += step[i] = keep * step[i] + gain * inverseDiagonal[i] * (b[i] - image[i]);
}

const UPDATE_STRETCH: Task<Update> = { module: import.meta.url, run: updateStretch };

/** Improves x as a solution of A x = b, or with `fresh` starts it from zero. */
export type Smoother = (b: Float64Array, x: Float64Array, fresh: boolean) => Promise<void>;

export async function chebyshevSmoother(level: Level): Promise<Smoother> {
  const { apply, inverseDiagonal, degree } = level;
  const step = sharedFloat64(inverseDiagonal.length);
  const threads = step.length < LEAST_PARALLEL_SIZE ? ONE_THREAD : level.threads;
  const upper = MARGIN * (await largestEigenvalue(level, step));
  // A polynomial of higher degree can damp a wider interval as well.
  const lower = upper / (0.7 * (degree + 1) ** 2);
  const [centre, radius] = [(upper + lower) / 2, (upper - lower) / 2];
  return async (b, x, fresh) => {
    for (let k = 0, rho = radius / centre; k < degree; k++) {
      const next = k === 0 ? rho : 1 / ((2 * centre) / radius - rho);
      const [keep, gain] = k === 0 ? [0, 1 / centre] : [next * rho, (2 * next) / radius];
      const image = fresh && k === 0 ? undefined : await apply(x);
      const update = { keep, gain, inverseDiagonal, b, image, step, x };
      await parallelFor(UPDATE_STRETCH, update, Math.ceil(x.length / STRETCH), { threads });
      rho = next;
    }
  };
}
