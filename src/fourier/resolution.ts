import { SolveError } from '../errors.js';
import { maxNorm } from '../linalg/vector.js';
import type { Annulus } from '../mesh/annulus.js';
import type { SolveControl } from '../problem/problem.js';
import { lagrange } from '../reference/element.js';
import { solveSystem } from './iterate.js';
import { type AnnulusData, AnnulusSystem } from './system.js';

/** The change, relative to u, past which `modes` is too small. */
const TOLERATED = 1e-6;

/** A problem this small is checked on about as many rings as it is solved on; a larger one on a fraction of them. */
const CHEAP_UNKNOWNS = 2000;

/**
 * Warns if `modes` does not resolve the data or the solution. The highest coefficients of u cannot tell, since data
 * alias onto low wave numbers and a correct u may end at the highest. So the problem is solved on a few quadratic
 * elements with `modes` and with twice as many, at other angles, and the two results are compared.
 */
export function checkResolution(mesh: Annulus, data: AnnulusData, radialSize: number, control: SolveControl): string[] {
  const { modes } = mesh;
  const cells = Math.ceil(Math.min(radialSize / 2, Math.max(2, radialSize / 64, CHEAP_UNKNOWNS / (2 * modes))));
  const more = Math.max(2 * modes + 1, 17);
  const solveWith = (count: number, points?: number): Float64Array => {
    const system = new AnnulusSystem({ ...mesh, cells, modes: count }, lagrange(2), data, points);
    return solveSystem(system, { tolerance: 1e-8 }, { signal: control.signal }).coefficients;
  };
  let usual: Float64Array, finer: Float64Array;
  try {
    [usual, finer] = [solveWith(modes), solveWith(more, more + 2 * Math.ceil(modes / 4))];
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return [`Whether ${modes} modes resolve the solution could not be checked. Compare with a solve on more.`];
  }
  const size = Math.max(maxNorm(usual), maxNorm(finer));
  const width = usual.length / (2 * cells + 1);
  usual.forEach((coefficient, at) => (finer[Math.floor(at / width) * more + (at % width)] -= coefficient));
  const change = maxNorm(finer) / size;
  if (!(change > TOLERATED)) return [];
  return [
    `The data or the solution vary too fast in θ for ${modes} modes: with ${more}, the solution changes by about ${change.toExponential(0)} of its size. Raise "modes".`,
  ];
}
