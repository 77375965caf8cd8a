import type { Annulus } from '../mesh/annulus.js';
import { type Field, valuesOf } from '../problem/field.js';
import type { Element } from '../reference/element.js';
import { AngularGrid, seriesWidth } from './angular-grid.js';
import { Circle, type CircleData, circleSample } from './circle.js';
import { Coefficient, dependsOnAngle, probingGrid, variesAround } from './coefficient.js';
import { powerOfTwoFrom } from './fft.js';
import { RadialSolver } from './radial-solver.js';
import { type RadialSpace, radialSpace, ringsOf } from './radial-space.js';
import { addLoad, type CellTerms, type Totals, type VolumeForm, volumeForm } from './volume-form.js';

/** −∇·(κ∇u) + αu = f, with the conditions on the inner and the outer circle. */
export interface AnnulusData {
  readonly diffusion: Field;
  readonly reaction: Field;
  readonly source: Field;
  readonly circles: readonly CircleData[];
}

const SIGNS = [-1, 1];

/** The Galerkin equations on an annulus, divided by 2π. Vectors hold one series in θ for each radial function. */
export class AnnulusSystem {
  readonly space: RadialSpace;
  readonly grid: AngularGrid;
  readonly cells: readonly CellTerms[];
  readonly circles: readonly Circle[];
  /** Whether κ, α or ε depends on θ, which couples the wave numbers. */
  readonly coupled: boolean;
  /** If u is fixed only up to a constant: ∫f + ∮q, which a constant taken from the source has brought to zero. */
  readonly imbalance?: Totals;
  /** Solves the equations if they are not coupled, and preconditions them if they are. */
  readonly radialSolver: RadialSolver;
  private readonly modes: number;
  private readonly load: Float64Array;
  private readonly addVolumeForm: VolumeForm;
  /** The entries that are no unknowns: a strong condition, the free constant, or the sine that even `modes` lack. */
  private readonly held: number[] = [];

  /** `points` is the number of angles at which data are sampled, if the usual number is not wanted. */
  constructor(mesh: Annulus, element: Element, data: AnnulusData, points?: number) {
    const space = (this.space = radialSpace(mesh, element));
    this.modes = mesh.modes;
    const rings = ringsOf(space);
    const probes = probingGrid(mesh.modes);
    const varies = [data.diffusion, data.reaction].map((field) => dependsOnAngle(field, rings, probes));
    const epsilonVaries = [mesh.inner, mesh.outer].map((radius, side) =>
      variesAround(valuesOf(data.circles[side].epsilon, circleSample(probes, radius, SIGNS[side])), probes.count),
    );
    this.coupled = [...varies, ...epsilonVaries].includes(true);
    const width = seriesWidth(mesh.modes);
    // A product of three series has the right mean on a grid half as fine again.
    const count = points ?? (this.coupled ? powerOfTwoFrom(Math.max(64, 1.5 * width - 0.5)) : mesh.modes);
    const grid = (this.grid = new AngularGrid(count, width));
    const cells = (this.cells = rings.map((own) => ({
      ...own,
      diffusion: new Coefficient(data.diffusion, own.radii, grid, varies[0]),
      reaction: new Coefficient(data.reaction, own.radii, grid, varies[1]),
    })));
    this.circles = [cells[0], cells[cells.length - 1]].map(
      (beside, side) =>
        new Circle(data.circles[side], SIGNS[side], beside, grid, epsilonVaries[side] ? data.diffusion : undefined),
    );
    const transfer = this.circles.map((circle) => circle.transfer);
    const floating = transfer.every((rate) => rate === 0) && cells.every(({ reaction }) => reaction.vanishes);
    this.radialSolver = new RadialSolver(space, cells, transfer, floating);
    this.addVolumeForm = volumeForm(cells, grid);
    this.load = new Float64Array(space.size * width);
    const totals = addLoad(data.source, cells, grid, this.load);
    if (floating) this.imbalance = this.balance(totals);
    for (const { row, held } of this.circles) held?.forEach((_, m) => this.held.push(row * width + m));
    if (mesh.modes < width) for (let row = 1; row <= space.size; row++) this.held.push(row * width - 1);
  }

  /** A vector that meets the strong conditions and is zero elsewhere. */
  lifting(): Float64Array {
    const u = new Float64Array(this.load.length);
    for (const { row, held } of this.circles) if (held) u.set(held.subarray(0, this.modes), row * this.grid.width);
    return u;
  }

  /** out = A u. */
  apply(u: Float64Array, out: Float64Array): Float64Array {
    this.addVolumeForm(u, out.fill(0));
    for (const circle of this.circles) circle.addForm(u, out, false);
    for (const at of this.held) out[at] = 0;
    return out;
  }

  /** out = A u − b. Returns ∮ κ∂ₙu on the two circles, which the residual also gives. */
  residual(u: Float64Array, out: Float64Array): number[] {
    for (let at = 0; at < out.length; at++) out[at] = -this.load[at];
    this.addVolumeForm(u, out);
    // With one radial cell, Nitsche's form on one circle reaches the row of the other, and is part of its flux.
    for (const circle of this.circles) if (circle.nitsche) circle.addForm(u, out, true);
    const fluxes = this.circles.map((circle) => 2 * Math.PI * circle.meanFlux(u, out));
    for (const circle of this.circles) if (!circle.nitsche) circle.addForm(u, out, true);
    for (const at of this.held) out[at] = 0;
    return fluxes;
  }

  private balance(source: Totals): Totals {
    const { space, cells, load, grid } = this;
    const parts = [source, ...this.circles.map(({ totals }) => totals)];
    const signed = parts.reduce((sum, part) => sum + part.signed, 0);
    const shift = (2 * signed) / ((space.outer - space.inner) * (space.outer + space.inner));
    for (const { cell, values, weights } of cells) {
      const n = cell.basis.size;
      values.forEach(
        (value, at) => (load[(cell.first + (at % n)) * grid.width] -= shift * weights[Math.floor(at / n)] * value),
      );
    }
    this.held.push(load.length - grid.width);
    return { signed, absolute: parts.reduce((sum, part) => sum + part.absolute, 0) };
  }
}
