// Krylov methods over maps that may use threads. Both watch the preconditioned residual z = B r. With B close to A⁻¹
// it is close to the error, whatever the scales of the rows, whereas r itself says little where κ or the cells vary.
import { sharedFloat64 } from '../linalg/parallel.js';
import { HessenbergSystem } from '../linalg/hessenberg.js';
import { addScaled, combine, dot, maxNorm, norm, scaled } from '../linalg/vector.js';
import type { VectorMap } from './level.js';

export interface Preconditioned {
  readonly apply: VectorMap;
  readonly precondition: VectorMap;
}

/** Is told after each step about how large z and the correction now are, and says whether to go on. */
export type Monitor = (z: number, correction: number) => Promise<boolean>;

/** Solves A e = r, given z = B r. It may overwrite r, and ends early if it breaks down or runs out of room. */
export type Krylov = (
  maps: Preconditioned,
  r: Float64Array,
  z: Float64Array,
  proceed: Monitor,
) => Promise<Float64Array>;

export const GMRES_RESTART = 40;

export const preconditionedCG: Krylov = async ({ apply, precondition }, r, z, proceed) => {
  const [e, direction] = [new Float64Array(r.length), sharedFloat64(r.length)];
  for (let previous = Infinity, going = true; going;) {
    const rho = dot(r, z);
    const image = await apply(combine(direction, rho / previous, 1, z));
    const alpha = rho / dot(direction, image);
    if (!(rho > 0 && alpha > 0 && alpha < Infinity)) break;
    addScaled(e, alpha, direction);
    z = await precondition(addScaled(r, -alpha, image));
    previous = rho;
    going = await proceed(maxNorm(z), maxNorm(e));
  }
  return e;
};

/** GMRES on B A e = z. */
export const leftGmres: Krylov = async ({ apply, precondition }, r, z, proceed) => {
  const [length, peak] = [norm(z), maxNorm(z)];
  const basis = [scaled(1 / length, z)];
  const projected = new HessenbergSystem();
  for (let going = true; going && basis.length <= GMRES_RESTART;) {
    r.set(basis[basis.length - 1]);
    const w = (await precondition(await apply(r))).slice();
    if (!projected.extend(basis, w)) break;
    going = await proceed(peak * projected.residual, peak);
  }
  const e = new Float64Array(r.length);
  projected.solution().forEach((y, j) => addScaled(e, length * y, basis[j]));
  return e;
};
