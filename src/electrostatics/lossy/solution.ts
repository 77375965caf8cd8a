import type { Vector } from '../../geometry/shape.js';
import type { Complex } from '../../linalg/complex.js';
import type { Solution } from '../../problem/solution.js';
import type { Model } from '../model.js';

/** A conductor's phasors. */
export interface LossyConductorState {
  readonly voltage: Complex;
  /** The current over jω. Where no lossy medium touches the conductor, that is the charge on it. */
  readonly charge: Complex;
  /** What it gives off into the media, by conduction and by displacement. */
  readonly current: Complex;
}

/** The capacitances between all conductors at one frequency, in the order of `names`. */
export interface ComplexCapacitance {
  readonly names: readonly string[];
  /** C − jG/ω: the charge of conductor i is Σⱼ matrix[i][j] Vⱼ. */
  readonly matrix: readonly (readonly Complex[])[];
  /** Between conductors i and j, and on the diagonal from i to ground. */
  readonly mutual: readonly (readonly Complex[])[];
  /** G, in siemens. */
  readonly conductance: readonly (readonly number[])[];
}

/** A cross-section as a transmission line with perfect conductors and lossy dielectrics. */
export interface LossyLineParameters {
  /** In F/m. */
  readonly capacitance: number;
  /** In S/m. */
  readonly conductance: number;
  /** In H/m. */
  readonly inductance: number;
  /** In Ω. */
  readonly impedance: Complex;
  readonly effectivePermittivity: Complex;
  /** Of the phase, in m/s. */
  readonly velocity: number;
  /** In Np/m. */
  readonly attenuation: number;
}

/**
 * The potential Re(φ exp(jωt)), where φ is a peak amplitude. As a `Solution` it is the real part of φ, which is the
 * potential at t = 0.
 */
export interface LossySolution extends Solution {
  readonly imaginary: Solution;
  /** @internal */
  readonly model: Model;
  readonly conductors: Readonly<Record<string, LossyConductorState>>;
  /** φ. Null outside the domain, as are the next two. */
  potential(point: Vector): Complex | null;
  /** E = −∇φ. */
  field(point: Vector): Complex[] | null;
  /** The conduction current σE, in A/m². */
  currentDensity(point: Vector): Complex[] | null;
  /** The stored energy in joules, as a mean over a period. So are the next two. */
  energy(): number;
  /** ½∫σ|E|², in watts. */
  power(): number;
  /** On each conductor, in newtons. */
  forces(): Record<string, number[]>;
  capacitance(): Promise<ComplexCapacitance>;
  line(): Promise<LossyLineParameters>;
}
