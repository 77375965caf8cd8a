import { InputError, suggest } from '../errors.js';
import { lazy } from '../memo.js';
import { annulus, type Annulus } from '../mesh/annulus.js';
import { constantField } from '../problem/field.js';
import type { Problem, SolveControl } from '../problem/problem.js';
import { checkedEquation, type ResolvedProblem, resolveProblem } from '../problem/resolve.js';
import { checkCompatible, pointQueries, Stopwatch, truthOf } from '../problem/solution-parts.js';
import type { Solution } from '../problem/solution.js';
import type { CircleData } from './circle.js';
import { annulusErrors, area, setMean } from './integrals.js';
import { solveSystem } from './iterate.js';
import { annulusPiecewise } from './piecewise.js';
import { checkResolution } from './resolution.js';
import { SeriesField } from './series-field.js';
import { type AnnulusData, AnnulusSystem } from './system.js';

const SIDES = ['inner', 'outer'];
const ZERO_FLUX: CircleData = { epsilon: constantField(Infinity), value: constantField(0), flux: constantField(0) };
const DEFAULT_MEMORY = 4 * 2 ** 30;

function checkedMesh({ mesh }: Problem): Annulus {
  if (!('modes' in mesh)) throw new InputError('The Fourier-radial solver needs an annulus.', { key: ['mesh'] });
  try {
    return annulus(mesh);
  } catch (error) {
    throw error instanceof InputError ? error.at({ key: ['mesh', ...(error.place.key ?? [])] }) : error;
  }
}

function checkOptions({ enforce = {}, solver }: Problem): void {
  for (const [name, value] of Object.entries(enforce)) {
    if (value === undefined || (name === 'form' && value === 'strong')) continue;
    const reason = 'An annulus fits its boundary and imposes Dirichlet data strongly, so this does not apply.';
    throw new InputError(`${reason} Leave it out.`, { key: ['enforce', name] });
  }
  if (!['auto', 'direct'].includes(solver?.kind ?? 'auto')) {
    throw new InputError('An annulus has its own solver. Use "auto".', { key: ['solver', 'kind'] });
  }
}

function checkMemory({ cells, modes }: Annulus, { element: { order } }: Problem, limit = DEFAULT_MEMORY): void {
  const highest = typeof order === 'number' ? order : Array.from(order ?? []).reduce((a, b) => Math.max(a, b), 1);
  // Vectors and coefficients of a coupled solve, the band matrices and tables of each cell, and the transforms.
  const bytes = cells * (highest + 2) * (120 * modes + 24 * highest + 1000) + 2000 * modes;
  if (!(bytes > limit)) return;
  const [needed, allowed] = [bytes, limit].map((size) => `${Number((size / 2 ** 30).toPrecision(2))} GiB`);
  throw new InputError(
    `The annulus needs about ${needed} of memory, but ${allowed} is available. Use fewer cells or modes, or a lower order.`,
    { key: ['mesh'] },
  );
}

function annulusData({ equation, boundaries }: ResolvedProblem): AnnulusData {
  if (equation.diffusion.length > 1) {
    throw new InputError('On an annulus the diffusion is a scalar. For a matrix, use a mesh of cells.', {
      key: ['diffusion'],
    });
  }
  for (const name of boundaries.keys()) {
    if (name === '*' || SIDES.includes(name)) continue;
    throw new InputError(`An annulus has no boundary "${name}". ${suggest(name, SIDES)}`, {
      key: ['boundaries', name],
    });
  }
  const { diffusion, reaction, source } = checkedEquation(equation);
  const circles = SIDES.map((name) => boundaries.get(name) ?? boundaries.get('*') ?? ZERO_FLUX);
  return { diffusion: diffusion[0], reaction, source, circles };
}

/** Solves a problem whose mesh is an annulus, with elements in r and a Fourier series in θ. See docs/annulus.md. */
export async function solveAnnulus(problem: Problem, control: SolveControl = {}): Promise<Solution> {
  const clock = new Stopwatch();
  control.signal?.throwIfAborted();
  const resolved = resolveProblem(problem);
  const mesh = checkedMesh(problem);
  const data = annulusData(resolved);
  checkOptions(problem);
  checkMemory(mesh, problem, control.memoryLimit);

  control.onProgress?.('assemble', 0);
  const system = new AnnulusSystem(mesh, problem.element, data);
  const { space, imbalance } = system;
  if (system.coupled && problem.solver?.kind === 'direct') {
    const reason = 'There is no direct solver on an annulus whose diffusion, reaction or epsilon depends on θ.';
    throw new InputError(`${reason} Use "auto".`, { key: ['solver', 'kind'] });
  }
  const warnings = imbalance ? checkCompatible(2 * Math.PI * imbalance.signed, 2 * Math.PI * imbalance.absolute) : [];
  clock.lap('assemble');

  control.onProgress?.('linear', 0);
  const { coefficients, fluxes, report, roundOff } = solveSystem(system, problem.solver ?? {}, control);
  const field = new SeriesField(space, coefficients);
  if (imbalance) setMean(field, resolved.exact?.value);
  if (roundOff > 1e-9) {
    const share = roundOff.toExponential(0);
    warnings.push(`The system is ill conditioned: round-off may have changed the solution by ${share} of its size.`);
  }
  clock.lap('linear');

  warnings.push(...checkResolution(mesh, data, space.size, control));
  clock.lap('check');
  control.onProgress?.('linear', 1);

  const piecewise = lazy(() => annulusPiecewise(field));
  return {
    dimension: 2,
    order: space.order,
    dofs: space.size * mesh.modes,
    meshSize: (mesh.outer - mesh.inner) / mesh.cells,
    warnings,
    seconds: clock.seconds(),
    solver: report,
    exact: resolved.exact?.value,
    get piecewise() {
      return piecewise();
    },
    ...pointQueries(2, (points, beyond) => field.evaluate(points, beyond), [data.diffusion]),
    measure: () => area(space),
    errors: (reference) => annulusErrors(field, truthOf(reference, problem, resolved.exact, 2)),
    fluxes: () => ({ inner: fluxes[0], outer: fluxes[1] }),
  };
}
