// A connected part with only fluxes on its boundary and no reaction determines u only up to a constant, and only if
// its data balance. Its matrix is made regular by a spring at one vertex. A constant is then added to the source, of
// just the size that leaves the spring slack, and last the mean of u is set.
import { boundaryData } from '../assembly/boundary-data.js';
import type { BoundaryProblem } from '../assembly/boundary-form.js';
import { assembleLoad } from '../assembly/load.js';
import { additionFor, type CellAddition } from '../assembly/operator.js';
import { bodyWeights, sampleDomain } from '../assembly/sampling.js';
import type { Sources } from '../assembly/sources.js';
import { blockAt, type Space } from '../assembly/space.js';
import { formatPoint } from '../errors.js';
import type { Beyond } from '../exterior/closure.js';
import { cellCentres, cellSize } from '../mesh/cell-map.js';
import { connectedParts } from '../mesh/components.js';
import { cellVertices, pointAt, vertexCount } from '../mesh/mesh.js';
import { constantField, type Field, valuesOf } from '../problem/field.js';
import { checkCompatible } from '../problem/solution-parts.js';

export interface FloatingParts {
  /** Whether the domain has other connected parts too. */
  readonly several: boolean;
  /** The floating part of each cell and of each unknown, or −1. */
  readonly ofCell: Int32Array;
  readonly ofDof: Int32Array;
  /** For each part, the cell whose first vertex holds the spring. */
  readonly pinnedCells: number[];
}

/** The parts with no cell among the `held` ones and none that `reacts`, which is asked by block and cell of the block. */
export function floatingParts(
  space: Space,
  held: Set<number>,
  reacts: (block: number, cell: number) => boolean,
): FloatingParts | undefined {
  const parts = connectedParts(space.mesh);
  const anchored = new Uint8Array(parts.count);
  for (const cell of held) anchored[parts.ofCell[cell]] = 1;
  space.blocks.forEach(({ first, count }, b) => {
    for (let c = 0; c < count; c++)
      if (!anchored[parts.ofCell[first + c]] && reacts(b, c)) anchored[parts.ofCell[first + c]] = 1;
  });
  if (!anchored.includes(0)) return undefined;

  let count = 0;
  const numbers = Int32Array.from(anchored, (isAnchored) => (isAnchored ? -1 : count++));
  const ofCell = parts.ofCell.map((part) => numbers[part]);
  const ofDof = new Int32Array(space.size);
  for (const { basis, first, dofs } of space.blocks)
    dofs.forEach((dof, at) => (ofDof[dof] = ofCell[first + Math.floor(at / basis.size)]));
  return { several: parts.count > 1, ofCell, ofDof, pinnedCells: Array<number>(count).fill(-1) };
}

const pinnedDof = ({ mesh }: Space, cell: number): number => cellVertices(mesh, cell)[0];

/** Puts each part's spring away from the boundary if it can: there a shifted matrix's left null vector is smooth. */
export function pinParts(
  { ofCell, pinnedCells }: FloatingParts,
  { region, space, diffusion }: BoundaryProblem,
  additions: Map<number, CellAddition>,
): void {
  const { mesh } = space;
  const d = mesh.dimension;
  const nearBoundary = new Set(region.sides.flatMap(({ cell }) => [...cellVertices(mesh, cell)]));
  ofCell.forEach((part, cell) => {
    if (part >= 0 && (pinnedCells[part] < 0 || nearBoundary.has(pinnedDof(space, pinnedCells[part]))))
      pinnedCells[part] = cell;
  });
  for (const cell of pinnedCells) {
    const { basis, first, dofs } = blockAt(space, cell);
    const n = basis.size;
    const i = dofs.subarray((cell - first) * n).indexOf(pinnedDof(space, cell));
    const [kappa] = valuesOf(diffusion[0], {
      dimension: d,
      points: pointAt(cellCentres(mesh), cell, d),
      cellOf: () => cell,
    });
    additionFor(additions, cell, n).values[i * n + i] += kappa * cellSize(mesh, cell) ** (d - 2);
  }
}

/** Refuses data that do not balance on some part, and returns a warning for those that nearly do. */
export function checkBalance(
  { several, ofCell, pinnedCells }: FloatingParts,
  { region, space, conditions }: BoundaryProblem,
  sources: Sources,
): string[] {
  const dimension = space.mesh.dimension;
  const [net, gross] = [new Float64Array(pinnedCells.length), new Float64Array(pinnedCells.length)];
  const add = (cell: number, amount: number): void => {
    if (ofCell[cell] < 0) return;
    net[ofCell[cell]] += amount;
    gross[ofCell[cell]] += Math.abs(amount);
  };
  sampleDomain(region, space, new Float64Array(space.size), 'all', ({ points, weights, cells }) => {
    valuesOf(sources.density, { dimension, points, cellOf: (q) => cells[q] }).forEach((f, q) =>
      add(cells[q], weights[q] * f),
    );
  });
  for (const { cell, strength } of sources.points) add(cell, strength);
  for (const patch of region.quadrature().surfaces) {
    const { flux } = boundaryData(conditions, new Int32Array(patch.weights.length).fill(patch.piece), patch);
    flux.forEach((q, k) => add(patch.cell, patch.weights[k] * q * (region.pieces[patch.piece].interior ? 0.5 : 1)));
  }
  return pinnedCells.flatMap((cell, part) => {
    const where = several
      ? ` of the part around ${formatPoint(pointAt(cellCentres(space.mesh), cell, dimension))}`
      : '';
    const isOpen = region.sides.some(({ cell, pieces }) => ofCell[cell] === part && conditions[pieces[0]].opening);
    return checkCompatible(net[part], gross[part], where, isOpen);
  });
}

/** The load of a unit source on the floating parts. */
export const unitLoad = ({ ofDof }: FloatingParts, space: Space): Float64Array =>
  assembleLoad(space, constantField(1)).map((entry, dof) => (ofDof[dof] < 0 ? 0 : entry));

/**
 * Turns the solution with springs into the one without, in place, given the `response` to `unitLoad`. Each part's mean
 * becomes that of the exact solution if there is one, and else 0. In the open plane the far value becomes 0.
 */
export function releaseParts(
  floating: FloatingParts,
  { region, space }: BoundaryProblem,
  u: Float64Array,
  response: Float64Array,
  exact?: Field,
  beyond?: Beyond,
): void {
  const { ofCell, ofDof, pinnedCells } = floating;
  const multipliers = pinnedCells.map((cell) => u[pinnedDof(space, cell)] / response[pinnedDof(space, cell)]);
  ofDof.forEach((part, dof) => part >= 0 && (u[dof] -= multipliers[part] * response[dof]));

  const [excess, measure] = [new Float64Array(pinnedCells.length), new Float64Array(pinnedCells.length)];
  sampleDomain(region, space, u, 'all', (samples) => {
    const { points, values, cells } = samples;
    const weights = bodyWeights(region, samples);
    valuesOf(exact ?? constantField(0), { dimension: space.mesh.dimension, points }).forEach((target, q) => {
      const part = ofCell[cells[q]];
      if (part < 0) return;
      excess[part] += weights[q] * (values[q] - target);
      measure[part] += weights[q];
    });
  });
  const levels = excess.map((sum, part) => sum / measure[part]);
  if (beyond && ofCell[beyond.cell] >= 0) levels[ofCell[beyond.cell]] = beyond.farField(u).value;
  lower(floating, space, u, levels);
}

/** Subtracts a constant from u on each part. It is the sum of all functions, or in a modal basis of the vertices' alone. */
function lower({ ofDof }: FloatingParts, space: Space, u: Float64Array, constants: ArrayLike<number>): void {
  const carriers = space.blocks[0].basis.family === 'modal' ? vertexCount(space.mesh) : space.size;
  for (let dof = 0; dof < carriers; dof++) if (ofDof[dof] >= 0) u[dof] -= constants[ofDof[dof]];
}

/** Shifts u on each part so that the spring there is slack. */
export function slacken(floating: FloatingParts, space: Space, u: Float64Array): void {
  lower(
    floating,
    space,
    u,
    floating.pinnedCells.map((cell) => u[pinnedDof(space, cell)]),
  );
}
