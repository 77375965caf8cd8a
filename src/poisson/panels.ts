// Poisson problems by boundary elements.
import { Potential } from '../bem/potential.js';
import type { PanelProblem } from '../bem/problem.js';
import { viewingMesh } from '../bem/regions.js';
import { rulesOn, solutionOf } from '../bem/solution.js';
import { PanelSystem } from '../bem/system.js';
import { InputError, type KeyPath } from '../errors.js';
import { intersection } from '../geometry/combine.js';
import { rectangle } from '../geometry/rectangle.js';
import type { Shape } from '../geometry/shape.js';
import { coordinates as vectorOf, positive } from '../geometry/validate.js';
import { separation } from '../geometry/vector.js';
import { cellSize } from '../mesh/cell-map.js';
import { meshBounds } from '../mesh/describe.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Field } from '../problem/field.js';
import type { OnPanels, Problem, SolveControl } from '../problem/problem.js';
import { checkedEquation, type ResolvedProblem, resolveProblem } from '../problem/resolve.js';
import { checkCompatible, Stopwatch } from '../problem/solution-parts.js';
import type { Solution } from '../problem/solution.js';
import { checkKeys, isRecord, mismatch } from '../problem/validate.js';
import { MAX_ORDER } from '../reference/element.js';
import { checkMemory, memoryLimit } from './memory.js';

/** It tells the readers of formulas the dimension. */
const PLANE: Mesh = { dimension: 2, points: new Float64Array(), blocks: [], groups: [] };
const SIDES = ['xmin', 'xmax', 'ymin', 'ymax'];

export const beyondPanels = (what: string, key: KeyPath): InputError =>
  new InputError(`Boundary elements cannot take ${what}. Use "method: finite-element".`, { key });

/** A box of cells stands for its outline, with the names of its sides, and for the size of its cells. */
function outlineOfMesh({ mesh, domain }: Pick<OnPanels, 'mesh' | 'domain'>): { domain?: Shape; size: number } {
  if (domain?.dimension !== undefined && domain.dimension !== 2)
    throw beyondPanels(`a ${domain.dimension}D shape`, ['domain']);
  if (domain !== undefined && typeof domain?.closest !== 'function')
    throw mismatch('a shape in the plane, such as circle({ center, radius })', domain, ['domain']);
  if (!isRecord(mesh as unknown)) throw mismatch('{ size }, the length of a panel', mesh, ['mesh']);
  if ('size' in mesh) {
    checkKeys(mesh, ['size'], ['mesh']);
    return { domain, size: positive(mesh.size, ['mesh', 'size']) };
  }
  const isBox = 'blocks' in mesh && mesh.dimension === 2 && `${mesh.groups.map(({ name }) => name)}` === `${SIDES}`;
  if (!isBox) {
    const reason = 'Boundary elements follow shapes in the plane, not the cells of a mesh.';
    throw new InputError(`${reason} Give "mesh: { size }" and shapes, or use finite elements.`, { key: ['mesh'] });
  }
  const { min, max } = meshBounds(mesh);
  const sides = SIDES.map((name, k) => {
    const grown = (corner: readonly number[], end: number): number[] =>
      corner.map((x, axis) => (2 * axis + end === k ? x : x + (2 * end - 1) * (k + 1) * separation(min, max)));
    return rectangle({ min: grown(min, 0), max: grown(max, 1), name });
  });
  return { domain: intersection(domain ? [domain, ...sides] : sides), size: cellSize(mesh, 0) };
}

/** Checks all that boundary elements ask of any problem, and reads its data. */
export function resolveOnPanels(
  problem: Omit<OnPanels, 'method'>,
): ResolvedProblem & Pick<PanelProblem, 'domain' | 'size' | 'order' | 'coordinates'> {
  const outline = outlineOfMesh(problem);
  const resolved = resolveProblem({ ...problem, mesh: PLANE, domain: undefined });
  const { element, coordinates = 'cartesian', solver, enforce, integrands } = problem;
  const { order } = element;
  if (typeof order !== 'number' || !Number.isInteger(order) || order < 0 || order > MAX_ORDER.triangle)
    throw mismatch(`one whole number from 0 to ${MAX_ORDER.triangle}`, order, ['element', 'order']);
  if (integrands) throw beyondPanels('further integrands', ['integrands']);
  if (Object.values(enforce ?? {}).some((value) => value !== undefined))
    throw new InputError('Boundary elements meet every condition at their nodes. Remove this key.', {
      key: ['enforce'],
    });
  if (!['auto', 'direct'].includes(solver?.kind ?? 'auto'))
    throw new InputError('Boundary elements have a dense matrix, which only "direct" solves.', {
      key: ['solver', 'kind'],
    });
  for (const [name, { kind }] of resolved.boundaries) {
    if (kind !== 'open') continue;
    const mend = 'State the problem as "electrostatics" with no domain, which fills all space, or use finite elements.';
    throw new InputError(`Boundary elements need no open boundary. ${mend}`, { key: ['boundaries', name] });
  }
  return { ...resolved, ...outline, order, coordinates };
}

/** The one value of a scalar, or of a multiple of the identity. */
export function uniformValue(tensor: readonly Field[]): number | undefined {
  const [first, upper = 0, lower = 0, last = first] = tensor.map(({ constant }) => constant ?? NaN);
  return first === last && upper === 0 && lower === 0 ? first : undefined;
}

export async function factorized(system: PanelSystem, control: SolveControl): Promise<PanelSystem> {
  checkMemory(16 * system.size ** 2, memoryLimit(control));
  return system.factorize(control);
}

/** Where only fluxes are given: checks that they balance, and makes the mean of u zero. */
export function levelled(potential: Potential): { potential: Potential; doubts: string[] } {
  const { system, layer } = potential;
  if (!system.floating) return { potential, doubts: [] };
  const { net, gross } = system.given();
  const doubts = checkCompatible(net, gross).map((doubt) => doubt.replace('The source was', 'The flux was'));
  let [integral, measure] = [0, 0];
  for (const { points, weights } of rulesOn(viewingMesh(system.problem), system.problem)) {
    weights.forEach((weight, q) => {
      integral += weight * potential.value(points[2 * q], points[2 * q + 1]);
      measure += weight;
    });
  }
  return { potential: new Potential(system, { ...layer, constant: -integral / measure }), doubts };
}

/** All that can be checked of a Poisson problem before it has panels. */
export function panelProblemOf(problem: Problem | OnPanels): PanelProblem & Pick<ResolvedProblem, 'exact'> {
  const { equation, ...resolved } = resolveOnPanels(problem);
  if (!resolved.domain)
    throw new InputError('Boundary elements need a "domain", such as a circle.', { key: ['domain'] });
  const { diffusion, reaction, source } = checkedEquation(equation);
  const coefficient = uniformValue(diffusion);
  if (coefficient === undefined) throw beyondPanels('a diffusion that varies or has directions', ['diffusion']);
  if (reaction.constant !== 0) throw beyondPanels('a reaction term', ['reaction']);
  const pointSources = (problem.pointSources ?? []).map((point, index) => {
    const key = ['pointSources', index];
    checkKeys(point, ['at', 'strength'], key);
    if (!Number.isFinite(point.strength)) throw mismatch('a finite number', point.strength, [...key, 'strength']);
    return { ...point, at: vectorOf(point.at, [2], [...key, 'at']) };
  });
  return { ...resolved, background: { coefficient, source }, inclusions: [], electrodes: [], pointSources };
}

export async function solveOnPanels(problem: Problem | OnPanels, control: SolveControl): Promise<Solution> {
  const watch = new Stopwatch();
  const stated = panelProblemOf(problem);
  const system = new PanelSystem(stated);
  watch.lap('panels');
  await factorized(system, control);
  watch.lap('factorize');
  const { potential, doubts } = levelled(new Potential(system, system.solve([], true)));
  const solution = solutionOf(potential, stated.exact);
  watch.lap('substitute');
  return { ...solution, warnings: [...doubts, ...solution.warnings], seconds: watch.seconds() };
}
