// All that a numerical method has to do for lossy media. With the time factor exp(jωt) and peak amplitudes, it solves
// −∇·(ε∇φ) = ρ for ε = ε₀εᵣ − jσ/ω. Floating conductors, currents, matrices, energy and power are built on it.
import type { Complex } from '../../linalg/complex.js';
import type { Field } from '../../problem/field.js';
import type { SolveControl } from '../../problem/problem.js';
import type { Solution } from '../../problem/solution.js';
import type { System } from '../method.js';
import type { Model } from '../model.js';

export interface ComplexExcitation {
  /** One for each of the model's conductors, the floating ones too. */
  readonly voltages: readonly Complex[];
  /** Whether the given charges, the applied field and the data of `boundaries` act. They are all real. */
  readonly sources: boolean;
}

export interface ComplexResponse {
  /** The parts of φ. Their fluxes are the parts of ∮ ε∂ₙφ, and the warnings are those of the real one. */
  readonly potential: Complex<Solution>;
  /** ∮ ε∂ₙφ over each conductor: the current that it gives off, over jω. */
  readonly charges: readonly Complex[];
  /** As in a real `Response`. */
  readonly farPotential?: Complex;
  /** As in a real `Response`, with the conjugate of φ: ½∫ε|∇φ|² is this plus ½ΣQV̄. */
  sourceEnergy(): Complex;
  /** ½∫σ|∇φ|², where the method knows better than −ω Im ½∫ε|∇φ|² as it follows from the above. */
  power?(): number;
  grossCharge?(): number;
  /** The mean over a period. */
  forces?(): number[][];
}

export interface ComplexSystem extends Pick<System, 'grounded' | 'contacts'> {
  /** σ in S/m, at any point of the domain. */
  readonly conductivity: Field;
  respond(excitation: ComplexExcitation): Promise<ComplexResponse>;
}

/** For a model whose problem has a `frequency`. None of its materials has an `energy`. */
export type ComplexMethod = (model: Model, control: SolveControl) => Promise<ComplexSystem>;

export const angularFrequency = ({ problem }: Model): number => 2 * Math.PI * (problem.frequency ?? 0);
