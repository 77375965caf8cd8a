import type { Vector } from '../geometry/shape.js';
import type { Solution } from '../problem/solution.js';
import type { Model } from './model.js';

/** Volts, and coulombs or, in the plane, C/m. */
export interface ConductorState {
  readonly voltage: number;
  readonly charge: number;
}

/** The capacitances between all conductors, in the order of `names`. */
export interface Capacitance {
  /** The conductors of the rows and columns. */
  readonly names: readonly string[];
  /** Maxwell's matrix: the charge on conductor i is Σⱼ matrix[i][j] Vⱼ. */
  readonly matrix: readonly (readonly number[])[];
  /** The capacitors of the equivalent circuit: between conductors i and j, and on the diagonal from i to ground. */
  readonly mutual: readonly (readonly number[])[];
}

/** A cross-section as a transmission line, in the quasi-static mode that its voltages drive. */
export interface LineParameters {
  /** In F/m. */
  readonly capacitance: number;
  /** In H/m. */
  readonly inductance: number;
  /** In Ω. */
  readonly impedance: number;
  readonly effectivePermittivity: number;
  /** In m/s. */
  readonly velocity: number;
}

/** The potential φ in volts, with what follows from it. Its fluxes are ∮ ε₀εᵣ∂ₙφ, in coulombs. */
export interface ElectrostaticSolution extends Solution {
  /** @internal The problem, checked and with its defaults filled in. */
  readonly model: Model;
  readonly conductors: Readonly<Record<string, ConductorState>>;
  /** E = −∇φ. Null outside the domain. */
  field(point: Vector): number[] | null;
  /** D = ε₀E + p, in C/m². It is 0 in a conductor, and null outside the domain. */
  displacement(point: Vector): number[] | null;
  /** In joules. docs/electrostatics.md says what it holds when there are point charges or an applied field. */
  energy(): number;
  /** On each conductor, in newtons. */
  forces(): Record<string, number[]>;
  capacitance(): Promise<Capacitance>;
  /** For a problem in the plane. It takes a second solve, without the dielectrics. */
  line(): Promise<LineParameters>;
}
