// A model on the grid of its box, with κ = ε₀εᵣ, so that the flux that a conductor's nodes take is its charge.
import { InputError, type KeyPath } from '../errors.js';
import { EPS0 } from '../expression/vocabulary.js';
import { type BoxEquations, boxEquations } from '../fd/box-equations.js';
import { cellCentres, type Grid, gridOf } from '../fd/grid.js';
import { type NodalState, samplingSlack, schemeOf } from '../fd/scheme.js';
import { gridSolution } from '../fd/solution.js';
import { dot, sum } from '../linalg/vector.js';
import { type Mesh, pointAt } from '../mesh/mesh.js';
import { memoryLimit } from '../poisson/memory.js';
import { cellField } from '../problem/cell-field.js';
import { constantField, type Field } from '../problem/field.js';
import type { Problem } from '../problem/problem.js';
import { netChargeError, NEUTRALITY } from './circuit.js';
import { wallsOf } from './elements/formulation.js';
import { isUnbounded } from './far-field.js';
import { scaledField, sumField, ZERO } from './fields.js';
import type { Method } from './method.js';
import type { Model, ModelMaterial } from './model.js';
import { checkContact, hasShape } from './placement.js';

function checkMaterial({ key, shape, energy, surfaceCharge, conductivity }: ModelMaterial): void {
  if (!shape) throw new InputError('Give it a "shape": a box has no named regions.', { key });
  const extras = { energy, surfaceCharge: surfaceCharge.constant !== 0, conductivity: conductivity.constant !== 0 };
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

function poissonProblem(model: Model, mesh: Mesh, labels: Int32Array): Problem {
  const { materials, chargeDensity, pointCharges, dimension: d, coordinates } = model;
  const { element, domain, exact, enforce, solver } = model.problem;
  const filled = (vacuum: Field, part: (material: ModelMaterial) => Field): Field =>
    cellField(mesh, labels, [vacuum, ...materials.map(part)]);
  const entry = (i: number, j: number): Field =>
    filled(i === j ? constantField(EPS0) : ZERO, ({ permittivity }) =>
      permittivity.length === 1 && i !== j ? ZERO : scaledField(permittivity[i * d + j] ?? permittivity[0], EPS0),
    );
  const isScalar = materials.every(({ permittivity }) => permittivity.length === 1);
  const axes = Array.from({ length: d }, (_, k) => k);
  return {
    ...{ method: 'finite-difference', mesh, coordinates, element, domain, exact, enforce, solver },
    diffusion: isScalar ? entry(0, 0) : axes.map((i) => axes.map((j) => entry(i, j))),
    source: filled(chargeDensity, (material) => sumField(chargeDensity, material.chargeDensity)),
    pointSources: pointCharges.map(({ at, charge }) => ({ at, strength: charge })),
    boundaries: wallsOf(model, {}),
  };
}

/** A conductor may touch a side with a given value only if it has that voltage. */
function checkSides({ conductors }: Model, { sides, owners }: BoxEquations): void {
  for (const { name, nodes, held, values } of sides) {
    const clash = nodes.find(
      (node, q) => held[q] === 1 && conductors[owners[node]]?.shape && conductors[owners[node]].voltage !== values[q],
    );
    if (clash === undefined) continue;
    const reason = `It touches the side "${name}", which is held at another potential. Move it, or make that side insulating.`;
    throw new InputError(reason, { key: conductors[owners[clash]].key });
  }
}

/** ½Σρφ, and ½Σφ ε∂ₙφ over the closed sides. */
function sourceEnergy({ load, held, owners, network }: BoxEquations, { u, surplus }: NodalState): number {
  return (
    dot(
      u,
      load.map(
        (charge, node) => charge - network.shunt[node] * u[node] + (held[node] && owners[node] < 0 ? surplus[node] : 0),
      ),
    ) / 2
  );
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

const discretize: Method = async (model, control) => {
  const { conductors, materials, pointCharges, appliedField } = model;
  const grid = gridOf(model.problem.mesh, model.coordinates);
  materials.forEach(checkMaterial);
  const { labels, warnings } = labelCells(model, grid);
  const box = boxEquations(poissonProblem(model, model.mesh as Mesh, labels), conductors);
  const contacts = box.contacts.map(({ first, second, at }) => ({
    first: conductors[first],
    second: conductors[second],
    at,
  }));
  contacts.forEach(checkContact);
  checkSides(model, box);
  const gross = sum(box.load.map(Math.abs));
  const scheme = await schemeOf(box, { ...control, memoryLimit: memoryLimit(control) }, (net) =>
    netChargeError(model, net, [pointCharges.length > 0 ? 'pointCharges' : 'chargeDensity']),
  );
  // A grid cannot tell a point charge's own field from the rest, and has no far field for a dipole moment.
  const hasEnergy = pointCharges.length === 0 && !(appliedField && isUnbounded(model));
  return {
    grounded: scheme.grounded,
    contacts,
    async respond({ voltages, sources }) {
      const state = await scheme.solve(voltages, sources);
      const charges = conductors.map(() => 0);
      box.owners.forEach((owner, node) => owner >= 0 && (charges[owner] += state.surplus[node]));
      return {
        potential: gridSolution(box, { ...state, warnings: [...warnings, ...state.warnings] }, {}),
        charges,
        farPotential: state.farValue,
        grossCharge: () => (sources ? gross * Math.max(1, samplingSlack(box) / NEUTRALITY) : 0),
        sourceEnergy: () => (!sources ? 0 : hasEnergy ? sourceEnergy(box, state) : NaN),
      };
    },
  };
};

export const finiteDifferences: Method = (model, control) => discretize(model, control).catch(inOwnTerms);
