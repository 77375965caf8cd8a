// Krylov solvers over plain functions, after Saad, "Iterative Methods for Sparse Linear Systems".
import { HessenbergSystem } from './hessenberg.js';
import { addScaled, dot, norm, residualOf, scaled } from './vector.js';

/** It must leave x as it is. It may return the same array on each call. */
export type LinearMap = (x: Float64Array) => Float64Array;

/** How a Krylov method starts, is preconditioned and stops. */
export interface KrylovOptions {
  /** An approximate inverse. */
  readonly precondition?: LinearMap;
  /** The ‖b − Ax‖₂ / ‖b‖₂ to reach: 1e-12 by default. */
  readonly tolerance?: number;
  /** 1000 by default. */
  readonly maxIterations?: number;
  /** Zero by default. */
  readonly guess?: Float64Array;
  /** Gets the recurrence's estimate of the relative residual. It may throw to cancel the solve. */
  readonly onIteration?: (iteration: number, residual: number) => void;
}

/** The last iterate, and how good it is. */
export interface KrylovResult {
  readonly x: Float64Array;
  readonly iterations: number;
  /** ‖b − Ax‖₂ / ‖b‖₂, computed afresh from x. */
  readonly residual: number;
  readonly converged: boolean;
  /** It gave up before the limit on iterations, because the residual had stopped falling. */
  readonly stalled: boolean;
}

/** Gives a correction for the residual r of norm 1. It calls `proceed` with each step's residual until that is false. */
type Cycle = (r: Float64Array, proceed: (residual: number) => boolean) => Float64Array;

/** Repeats a cycle from the true residual, which the recurrences drift away from, while each cuts it by `gain`. */
function iterate(apply: LinearMap, b: Float64Array, options: KrylovOptions, gain: number, cycle: Cycle): KrylovResult {
  const { tolerance = 1e-12, maxIterations = 1000, guess, onIteration } = options;
  const scale = norm(b);
  let x: Float64Array = new Float64Array(b.length);
  if (scale === 0) return { x, iterations: 0, residual: 0, converged: true, stalled: false };
  if (guess) x.set(guess);
  let r = guess ? residualOf(apply, x, b) : b;
  let residual = norm(r) / scale;
  let iterations = 0;
  let stalled = Number.isNaN(residual);
  while (residual > tolerance && iterations < maxIterations && !stalled) {
    const correction = cycle(scaled(1 / (residual * scale), r), (reduction) => {
      iterations++;
      onIteration?.(iterations, reduction * residual);
      return reduction * residual > tolerance && iterations < maxIterations;
    });
    const next = addScaled(x.slice(), residual * scale, correction);
    r = residualOf(apply, next, b);
    const reached = norm(r) / scale;
    stalled = !(reached <= Math.max(tolerance, gain * residual)) && iterations < maxIterations;
    if (reached < residual) [x, residual] = [next, reached];
  }
  return { x, iterations, residual, converged: residual <= tolerance, stalled };
}

/** Preconditioned conjugate gradients, for an operator and a preconditioner that are symmetric positive definite. */
export function conjugateGradients(apply: LinearMap, b: Float64Array, options: KrylovOptions = {}): KrylovResult {
  const { precondition = (r) => r } = options;
  return iterate(apply, b, options, 0.5, (r, proceed) => {
    const x = new Float64Array(r.length);
    const direction = new Float64Array(r.length);
    let previous = Infinity;
    do {
      const z = precondition(r);
      const rho = dot(r, z);
      const beta = rho / previous;
      for (let i = 0; i < z.length; i++) direction[i] = z[i] + beta * direction[i];
      const image = apply(direction);
      const alpha = rho / dot(direction, image);
      if (!(alpha > 0 && alpha < Infinity)) break;
      addScaled(x, alpha, direction);
      addScaled(r, -alpha, image);
      previous = rho;
    } while (proceed(norm(r)));
    return x;
  });
}

/** Flexible GMRES, restarted every `restart` steps (40 by default). The preconditioner may vary from call to call. */
export function gmres(
  apply: LinearMap,
  b: Float64Array,
  options: KrylovOptions & { readonly restart?: number } = {},
): KrylovResult {
  const { precondition, restart = 40 } = options;
  return iterate(apply, b, options, 0.99, (r, proceed) => {
    const basis = [r];
    const directions: Float64Array[] = [];
    const projected = new HessenbergSystem();
    for (let j = 0; j < restart; j++) {
      directions.push(precondition ? precondition(basis[j]).slice() : basis[j]);
      if (!projected.extend(basis, apply(directions[j]).slice()) || !proceed(projected.residual)) break;
    }
    const x = new Float64Array(r.length);
    projected.solution().forEach((y, j) => addScaled(x, y, directions[j]));
    return x;
  });
}
