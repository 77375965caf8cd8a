// Reasons to doubt a solution that was computed without an error.
import type { BoundaryProblem } from '../assembly/boundary-form.js';
import { isFitted } from '../assembly/boundary-rule.js';
import { boundaryStates } from '../assembly/fluxes.js';
import { sampleCell, sampleDomain } from '../assembly/sampling.js';
import { formatPoint, SolveError } from '../errors.js';
import { maxNorm } from '../linalg/vector.js';
import { cellCount, pointAt } from '../mesh/mesh.js';
import { concatenate } from '../problem/places.js';
import type { ResolvedProblem } from '../problem/resolve.js';
import { referenceCell } from '../reference/cell.js';
import { blockAt } from '../assembly/space.js';
import type { Loading } from './discretization.js';

/** Rounding errors above this share of the solution are worth a warning. Those of Wang-Ball elements are avoidable. */
const [NOTICEABLE, NOTICEABLE_FOR_WANG_BALL] = [1e-8, 1e-11];
/** Above this share, with no shift or basis to blame, the problem itself is singular. */
const HOPELESS = 0.02;
/** A boundary condition that is missed by this share of the solution's range, in the mean, is not resolved. */
const MISSED = 0.05;
/** At one point more is allowed, since data may jump there. */
const MISSED_AT_A_POINT = 0.75;
/** A smaller miss still marks a singular point if it stands this many times above the median. */
const [MISSED_AT_A_SINGULARITY, PROMINENCE] = [0.005, 300];

/** What the set-up alone shows. */
function setUpWarnings({ region, enforce }: BoundaryProblem, boundaries: ResolvedProblem['boundaries']): string[] {
  const warnings = [...(region.background.warnings ?? [])];
  const used = new Set(region.sides.flatMap(({ pieces }) => Array.from(pieces, (piece) => region.pieces[piece].key)));
  for (const [key, { kind, flux }] of boundaries) {
    if (key !== '*' && !used.has(key) && !(kind === 'neumann' && flux.constant === 0))
      warnings.push(`The condition on "${key}" has no effect: no part of the domain's boundary takes it.`);
  }
  // A domain that overhangs its mesh by accident would otherwise get a wall there without a word.
  const isWall = (piece: number): boolean =>
    region.pieces[piece].part === undefined && region.pieces[piece].key === undefined;
  const wall = region.mesh !== region.background && region.sides.find(({ pieces }) => pieces.some(isWall));
  if (wall) {
    const place = formatPoint(wall.surrogate.points.subarray(0, region.mesh.dimension));
    warnings.push(
      `The domain reaches a side of the mesh near ${place} that has no condition, so it ends there, with zero flux.`,
    );
  }
  if (enforce.robin === 'inconsistent') {
    warnings.push(
      'The "inconsistent" Robin form does not converge to the solution. It exists for comparison; use "full".',
    );
  }
  return warnings;
}

/** Warns of digits lost to conditioning, given a vector of the size of the rounding error in u. */
function roundingWarnings({ region, space, enforce }: BoundaryProblem, u: Float64Array, noise: Float64Array): string[] {
  const wangBall = space.blocks[0].basis.family === 'wang-ball';
  const noticeable = wangBall ? NOTICEABLE_FOR_WANG_BALL : NOTICEABLE;
  if (maxNorm(noise) <= noticeable * maxNorm(u)) return [];
  // Coefficients overstate it: they include values far outside the domain, or are no values at all.
  const peak = (vector: Float64Array): number => {
    let largest = 0;
    sampleDomain(region, space, vector, 'all', ({ values }) => (largest = Math.max(largest, maxNorm(values))));
    return largest;
  };
  const share = peak(noise) / peak(u);
  if (share <= noticeable) return [];

  const shifted = !region.sides.every(isFitted);
  if (share > HOPELESS && !wangBall && !shifted) {
    throw new SolveError(
      'The problem is singular to working precision. Check for a reaction term at an eigenvalue, or for a part of the domain that almost nothing holds.',
    );
  }
  const digits = Math.floor(-Math.log10(share));
  const left = digits < 1 ? 'no correct digit' : `only about ${digits} correct digit${digits > 1 ? 's' : ''}`;
  let mend = 'Check for extreme contrasts in the coefficients or in the cell sizes.';
  if (shifted) mend = 'Lower the order and refine the mesh.';
  if (shifted && (enforce.mapping ?? 'interpolation') !== 'interpolation')
    mend = 'Use the "interpolation" mapping, or a lower order.';
  if (wangBall)
    mend = 'The Wang-Ball basis loses digits at high order; "lagrange" and "modal" span the same space without that.';
  return [`The matrix is ill-conditioned, and rounding leaves ${left}. ${mend}`];
}

/** Warns if u misses its conditions on the true boundary, at points that the solve did not use. */
function boundaryWarnings(problem: BoundaryProblem, u: Float64Array): string[] {
  const { region, space } = problem;
  const { checkpoints } = region;
  if (checkpoints.length === 0) return [];
  const cells = cellCount(space.mesh);
  const inner = Array.from({ length: Math.min(cells, 100) }, (_, k) => {
    const cell = Math.floor((k * cells) / Math.min(cells, 100));
    return { cell, reference: Float64Array.from(referenceCell(blockAt(space, cell).basis.shape).centre) };
  });
  const states = boundaryStates(problem, u, checkpoints);
  const values = concatenate([...states, ...inner.map((at) => sampleCell(space, u, at))].map((at) => at.values)).sort();
  const range = Math.max(values[values.length - 1] - values[0], 1e-6 * maxNorm(values));
  const misses = concatenate(states.map(({ miss }) => miss)).map(Math.abs);
  const mean = Math.sqrt(misses.reduce((sum, miss) => sum + miss * miss, 0) / misses.length);
  const worst = misses.reduce((best, miss, k) => (miss > misses[best] ? k : best), 0);
  const peak = misses[worst];
  const isUnresolved = !(mean <= MISSED * range && peak <= MISSED_AT_A_POINT * range);
  const isSingular = peak > MISSED_AT_A_SINGULARITY * range && peak > PROMINENCE * misses.sort()[misses.length >> 1];
  if (!isUnresolved && !isSingular) return [];
  const place = pointAt(concatenate(checkpoints.map(({ points }) => points)), worst, space.mesh.dimension);
  const finding = `The solution misses its boundary condition by ${Math.ceil((100 * peak) / range)}% of its range near ${formatPoint(place)}`;
  return [
    isUnresolved
      ? `${finding}, so it is not resolved. Refine the mesh.`
      : `${finding}, far more than elsewhere. If it is singular there, as at a re-entrant corner, a higher order will gain little: refine the mesh, or fit it to the boundary.`,
  ];
}

/** Every reason to doubt u. `doubts` are those that the caller has found, and `noise` is the solver's, if it gave any. */
export function solutionWarnings(
  { boundary, closure }: Loading,
  boundaries: ResolvedProblem['boundaries'],
  u: Float64Array,
  doubts: readonly string[],
  noise?: Float64Array,
): string[] {
  return [
    ...setUpWarnings(boundary, boundaries),
    ...doubts,
    ...(noise ? roundingWarnings(boundary, u, noise) : []),
    ...boundaryWarnings(boundary, u),
    ...(closure?.warnings?.(u) ?? []),
  ];
}
