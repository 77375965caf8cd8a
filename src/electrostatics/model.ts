import type { KeyPath } from '../errors.js';
import type { Shape } from '../geometry/shape.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Field } from '../problem/field.js';
import type { Coordinates } from '../problem/problem.js';
import type { ElectrostaticProblem, PointCharge, StoredEnergy } from './problem.js';

/** A conductor or a material. */
export interface Body {
  readonly name: string;
  /** Where the problem has it, for messages. */
  readonly key: KeyPath;
  readonly shape?: Shape;
}

export interface ModelConductor extends Body {
  /** Undefined if it floats. */
  readonly voltage?: number;
  /** 0 unless it floats. */
  readonly charge: number;
}

/** Its fields refuse values out of range wherever they are sampled. One that was left out has `constant` 0, or 1. */
export interface ModelMaterial extends Body {
  /** Relative: one field, or d × d by rows. */
  readonly permittivity: readonly Field[];
  readonly conductivity: Field;
  readonly chargeDensity: Field;
  readonly surfaceCharge: Field;
  readonly energy?: StoredEnergy;
}

/** A valid problem, with its data as fields and its bodies in order. */
export interface Model {
  readonly problem: ElectrostaticProblem;
  readonly dimension: number;
  readonly coordinates: Coordinates;
  /** The given mesh, if there is one. */
  readonly mesh?: Mesh;
  /** Whether there is neither a domain nor a given mesh. */
  readonly fillsSpace: boolean;
  readonly conductors: readonly ModelConductor[];
  readonly materials: readonly ModelMaterial[];
  readonly chargeDensity: Field;
  readonly pointCharges: readonly PointCharge[];
  /** Undefined if it is zero. */
  readonly appliedField?: readonly number[];
}
