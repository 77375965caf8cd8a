// A model on the grid of its box, with κ = ε₀εᵣ, so that the flux that a conductor's nodes take is its charge.
import { InputError, type KeyPath } from '../errors.js';
import { EPS0 } from '../expression/vocabulary.js';
import { type BoxEquations, boxEquations } from '../fd/box-equations.js';
import { cellCentres, type Grid, gridOf } from '../fd/grid.js';
import { type NodalState, samplingSlack, type Scheme, schemeOf } from '../fd/scheme.js';
import { gridSolution } from '../fd/solution.js';
import { dot, sum } from '../linalg/vector.js';
import { type Mesh, pointAt } from '../mesh/mesh.js';
import { memoryLimit } from '../poisson/memory.js';
import { cellField } from '../problem/cell-field.js';
import { constantField, type Field } from '../problem/field.js';
import type { Problem, SolveControl } from '../problem/problem.js';
import { netChargeError, NEUTRALITY } from './circuit.js';
import { wallsOf } from './elements/formulation.js';
import { isUnbounded } from './far-field.js';
import { scaledField, sumField, ZERO } from './fields.js';
import { gridWarnings } from './grid-warnings.js';
import type { Method } from './method.js';
import type { Model, ModelMaterial } from './model.js';
import { checkContact, type Contact, hasShape } from './placement.js';

interface GridModel {
  readonly box: BoxEquations;
  readonly scheme: Scheme;
  readonly contacts: readonly Contact[];
  readonly warnings: readonly string[];
  /** ε₀εᵣ: one field, or d × d by rows. */
  readonly permittivity: readonly Field[];
  readonly conductivity: Field;
  /** The given charge, raised so that an error of sampling it does not count as a net charge. */
  readonly grossCharge: number;
}

function checkMaterial({ key, shape, energy, surfaceCharge }: ModelMaterial): void {
  if (!shape) throw new InputError('Give it a "shape": a box has no named regions.', { key });
  const extras = { energy, surfaceCharge: surfaceCharge.constant !== 0 };
  const [odd] = Object.entries(extras).find(([, isGiven]) => isGiven) ?? [];
  if (odd) throw new InputError(`Finite differences take no "${odd}". Use finite elements.`, { key: [...key, odd] });
}

/** For each cell, 1 + the last material that covers its centre; and a warning for each material that cuts cells. */
function labelCells({ materials }: Model, grid: Grid): { labels: Int32Array; warnings: string[] } {
  const { dimension: d, spacing } = grid;
  const [centres, reach] = [cellCentres(grid), Math.hypot(...spacing) / 2];
  const labels = new Int32Array(centres.length / d);
  const warnings = materials.filter(hasShape).flatMap(({ name, shape }, m) => {
    let isCut = false;
    for (let cell = 0; cell < labels.length; cell++) {
      const centre = pointAt(centres, cell, d);
      if (shape.contains(centre)) labels[cell] = m + 1;
      const foot: number[] | false | undefined =
        !isCut && Math.abs(shape.region.clearance(centre, reach)) < reach && shape.closest(centre, reach)?.point;
      if (foot) isCut = spacing.every((h, k) => Math.abs(foot[k] - centre[k]) < 0.499 * h);
    }
    if (!labels.includes(m + 1)) return `The material "${name}" has no effect: it covers the centre of no cell.`;
    return isCut
      ? `The edge of "${name}" does not follow the grid, so expect errors of first order in the cell size.`
      : [];
  });
  return { labels, warnings };
}

/** At a frequency, the problem's κ is ε₀εᵣ + σ/ω. */
function poissonProblem(
  model: Model,
  labels: Int32Array,
): Pick<GridModel, 'permittivity' | 'conductivity'> & { problem: Problem } {
  const { materials, chargeDensity, pointCharges, dimension: d, coordinates } = model;
  const { element, domain, exact, enforce, solver, frequency } = model.problem;
  const mesh = model.mesh as Mesh;
  const filled = (vacuum: Field, part: (material: ModelMaterial) => Field): Field =>
    cellField(mesh, labels, [vacuum, ...materials.map(part)]);
  const width = materials.every(({ permittivity }) => permittivity.length === 1) ? 1 : d;
  const isDiagonal = (at: number): boolean => at % (width + 1) === 0;
  const permittivity = Array.from({ length: width ** 2 }, (_, at) =>
    filled(isDiagonal(at) ? constantField(EPS0) : ZERO, ({ permittivity: own }) =>
      own.length === 1 && !isDiagonal(at) ? ZERO : scaledField(own[at] ?? own[0], EPS0),
    ),
  );
  const conductivity = filled(ZERO, (material) => material.conductivity);
  const loss = frequency ? scaledField(conductivity, 1 / (2 * Math.PI * frequency)) : ZERO;
  const kappa = permittivity.map((entry, at) => (isDiagonal(at) ? sumField(entry, loss) : entry));
  const problem: Problem = {
    ...{ method: 'finite-difference', mesh, coordinates, element, domain, exact, enforce, solver },
    diffusion: width === 1 ? kappa[0] : Array.from({ length: d }, (_, i) => kappa.slice(i * d, (i + 1) * d)),
    source: filled(chargeDensity, (material) => sumField(chargeDensity, material.chargeDensity)),
    pointSources: pointCharges.map(({ at, charge }) => ({ at, strength: charge })),
    boundaries: wallsOf(model, {}),
  };
  return { problem, permittivity, conductivity };
}

/** A conductor may touch a side with a given value only if it has that voltage. */
function checkSides({ conductors }: Model, { sides, owners }: BoxEquations): void {
  for (const { name, nodes, held, values } of sides) {
    const clash = nodes.find(
      (node, q) =>
        held[q] === 1 &&
        conductors[owners[node]]?.shape !== undefined &&
        conductors[owners[node]].voltage !== values[q],
    );
    if (clash === undefined) continue;
    const reason = `It touches the side "${name}", which is held at another potential. Move it, or make that side insulating.`;
    throw new InputError(reason, { key: conductors[owners[clash]].key });
  }
}

/**
 * The given charge at each node, with ε∂ₙφ on the closed sides: what the energy weighs φ by. It is NaN where there is
 * no energy, as a grid cannot tell a point charge's own field from the rest, and has no far field for a dipole moment.
 */
export function givenCharges(
  model: Model,
  { load, held, owners, network }: BoxEquations,
  { u, surplus, sources }: NodalState,
): Float64Array {
  if (model.pointCharges.length > 0 || (model.appliedField && isUnbounded(model))) return u.map(() => NaN);
  return u.map(
    (phi, node) =>
      (sources ? load[node] : 0) - network.shunt[node] * phi + (held[node] && owners[node] < 0 ? surplus[node] : 0),
  );
}

export function chargesOf({ electrodes, owners }: BoxEquations, surplus: Float64Array): number[] {
  const charges = electrodes.map(() => 0);
  owners.forEach((owner, node) => owner >= 0 && (charges[owner] += surplus[node]));
  return charges;
}

function inOwnTerms(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  const [head, index] = error.place.key ?? [];
  const keys: Record<string, KeyPath> = {
    diffusion: ['materials'],
    source: ['chargeDensity'],
    pointSources: ['pointCharges', index, 'at'],
  };
  throw error.at({ key: keys[head] ?? error.place.key });
}

async function discretize(model: Model, control: SolveControl): Promise<GridModel> {
  const { conductors, materials, pointCharges } = model;
  const grid = gridOf(model.problem.mesh, model.coordinates);
  materials.forEach(checkMaterial);
  const { labels, warnings } = labelCells(model, grid);
  const { problem, ...media } = poissonProblem(model, labels);
  const box = boxEquations(problem, conductors, memoryLimit(control));
  const contacts = box.contacts.map(({ first, second, at }) => ({
    first: conductors[first],
    second: conductors[second],
    at,
  }));
  contacts.forEach(checkContact);
  checkSides(model, box);
  warnings.push(...gridWarnings(model, box));
  const scheme = await schemeOf(box, { ...control, memoryLimit: memoryLimit(control) }, (net) =>
    netChargeError(model, net, [
      pointCharges.length > 0 ? 'pointCharges' : model.chargeDensity.constant === 0 ? 'materials' : 'chargeDensity',
    ]),
  );
  const grossCharge = sum(box.load.map(Math.abs)) * Math.max(1, samplingSlack(box) / NEUTRALITY);
  return { ...media, box, scheme, contacts, warnings, grossCharge };
}

export const onGrid: typeof discretize = (model, control) => discretize(model, control).catch(inOwnTerms);

export const finiteDifferences: Method = async (model, control) => {
  const { box, scheme, contacts, warnings, grossCharge } = await onGrid(model, control);
  return {
    grounded: scheme.grounded,
    contacts,
    async respond({ voltages, sources }) {
      const state = await scheme.solve(voltages, sources);
      return {
        potential: gridSolution(box, { ...state, warnings: [...warnings, ...state.warnings] }, {}),
        charges: chargesOf(box, state.surplus),
        farPotential: state.farValue,
        grossCharge: () => (sources ? grossCharge : 0),
        sourceEnergy: () => (sources ? dot(state.u, givenCharges(model, box, state)) / 2 : 0),
      };
    },
  };
};
