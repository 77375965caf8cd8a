// All that a numerical method has to do. Floating conductors, capacitances, neutrality and lines are built on it.
import type { SolveControl } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import type { Model } from './model.js';
import type { Contact } from './placement.js';

export interface Excitation {
  /** One for each of the model's conductors, the floating ones too. */
  readonly voltages: readonly number[];
  /** Whether the given charges, the applied field and the data of `boundaries` act. If not, they all count as 0. */
  readonly sources: boolean;
}

export interface Response {
  /** φ, with the applied field's part included. Its `seconds` are ignored. */
  readonly potential: Solution;
  /** The free charge on each conductor. */
  readonly charges: readonly number[];
  /** If the system is not grounded: the potential far away in the open plane, less the applied one. Default 0. */
  readonly farPotential?: number;
  /**
   * ½∫ρφ over all given charges, in volumes, on surfaces and at points, where a point charge's own singular potential
   * is left out; and ½∮φ ε∂ₙφ over the closed boundaries that are not conductors. The energy is this plus ½ΣQV.
   */
  sourceEnergy(): number;
  /** About ∫|ρ| over all given and induced charge: the scale on which a net charge is told from numerical error. */
  grossCharge?(): number;
  /** On each conductor. In a body of revolution it is [0, F_z]. */
  forces?(): number[][];
}

/** A model that a method has discretised, and factorised once. */
export interface System {
  /**
   * Whether anything but the conductors fixes the level of φ: a boundary value, a ground plane, or infinity in three
   * dimensions. If not, as in the open plane, every response has a total charge of zero, given charges included. With
   * no conductors either, the method itself refuses a net charge (see `netChargeError`) and makes the far potential 0.
   */
  readonly grounded: boolean;
  /** Conductors at one voltage that touch, if the method knows of more than `contactsOf` finds. */
  readonly contacts?: readonly Contact[];
  respond(excitation: Excitation): Promise<Response>;
}

/** It throws an `InputError` under the problem's key for whatever it cannot do. */
export type Method = (model: Model, control: SolveControl) => Promise<System>;
