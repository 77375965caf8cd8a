import type { Shape, Vector } from '../geometry/shape.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Datum } from '../problem/field.js';
import type { MethodName, Problem } from '../problem/problem.js';

export type { MethodName } from '../problem/problem.js';

/** A body at one potential: either held at a `voltage`, or floating with a given `charge`. */
export interface Conductor {
  /** Without one, the conductor's name is that of a group of the mesh, or of a part of the domain's boundary. */
  readonly shape?: Shape;
  readonly voltage?: number;
  readonly charge?: number;
}

/** A scalar, or a symmetric matrix by rows. */
export type Tensor = Datum | readonly (readonly Datum[])[];

/** A formula W of the polarisation `px, py, pz` and of the position, in J/m³, with the named numbers that it uses. */
export type StoredEnergy = string | { readonly formula: string; readonly parameters: Readonly<Record<string, number>> };

/** A dielectric, which may also conduct or hold charge. */
export interface Material {
  /** Without one, the material's name is that of a group of the mesh. */
  readonly shape?: Shape;
  /** Relative to ε₀. Default 1. */
  readonly permittivity?: Tensor;
  /** In S/m. It needs the problem's `frequency`. */
  readonly conductivity?: Datum;
  /** In C/m³, added to the problem's own. */
  readonly chargeDensity?: Datum;
  /** In C/m², on the material's surface, or on a thin sheet. */
  readonly surfaceCharge?: Datum;
  /** Makes it a nonlinear dielectric with E = ∂W/∂p, in place of `permittivity`. */
  readonly energy?: StoredEnergy;
}

/** In the plane, a line charge in C/m. In a body of revolution, the whole charge of the ring through the point. */
export interface PointCharge {
  readonly at: Vector;
  readonly charge: number;
}

/**
 * −∇·(ε₀εᵣ∇φ) = ρ around some conductors, in SI units. In the plane, charges, energies and forces are per metre.
 * With neither a `domain` nor a given mesh, the problem fills all space.
 */
export interface ElectrostaticProblem extends Pick<
  Problem,
  'coordinates' | 'element' | 'exact' | 'enforce' | 'solver'
> {
  readonly method?: MethodName;
  /** A given mesh, or the size of the cells or panels to fit to the shapes. */
  readonly mesh: Mesh | { readonly size: number };
  readonly domain?: Shape;
  /** Conductors cover all materials. */
  readonly conductors?: Readonly<Record<string, Conductor>>;
  /** Later materials cover earlier ones. What none covers is vacuum. */
  readonly materials?: Readonly<Record<string, Material>>;
  /** In C/m³. */
  readonly chargeDensity?: Datum;
  readonly pointCharges?: readonly PointCharge[];
  /** The uniform field far away, in V/m. Its potential is −E·x. */
  readonly appliedField?: Vector;
  /** In Hz, for materials with a conductivity. */
  readonly frequency?: number;
  /** In all space: the height y (or z, if axisymmetric) of an endless plane at 0 V, which all else lies above. */
  readonly groundPlane?: number;
  /** Conditions on what is not a conductor. Values are in volts, and a flux is ε₀εᵣ∂ₙφ in C/m². */
  readonly boundaries?: Problem['boundaries'];
}
