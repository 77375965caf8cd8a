// What a picture needs to know of an electrostatic or magnetostatic problem, whichever method solved it.
import { italic } from '../chart/svg.js';
import type { Shape, Vector } from '../geometry/shape.js';
import type { Complex } from '../linalg/complex.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Field } from '../problem/field.js';
import type { Solution } from '../problem/solution.js';

/** Without a shape, it is a group of the given mesh or a named part of the domain's boundary. */
export interface Body {
  readonly name: string;
  readonly shape?: Shape;
}

interface Material extends Body {
  readonly permittivity: readonly Field[];
  readonly chargeDensity: Field;
  readonly surfaceCharge: Field;
  readonly energy?: unknown;
}

/** The part of a solution's `model` that is drawn. */
export interface Scene {
  readonly problem: { readonly domain?: Shape; readonly groundPlane?: number; readonly frequency?: number };
  readonly mesh?: Mesh;
  readonly fillsSpace: boolean;
  readonly conductors: readonly Body[];
  readonly materials: readonly Material[];
  readonly chargeDensity: Field;
  readonly pointCharges: readonly { readonly at: Vector; readonly charge: number }[];
}

export interface Staged extends Solution {
  readonly model: Scene;
  /** Absent in magnetostatics. */
  readonly conductors?: Readonly<Record<string, { readonly voltage: number | Complex }>>;
}

export const isStaged = (solution: Solution): solution is Staged => 'model' in solution;

/** The names, as markup with their units, of a solution's value, its imaginary part and the size of its gradient. */
export function symbolsOf(solution: Solution): Record<'value' | 'imaginary' | 'strength', string> {
  const [u, phi] = [italic('u'), `${italic('φ')} (V)`];
  if (!isStaged(solution)) return { value: u, imaginary: `Im ${u}`, strength: `|∇${u}|` };
  if (!solution.conductors) return { value: `${italic('A')} (T m)`, imaginary: '', strength: `|${italic('B')}| (T)` };
  const strength = `|${italic('E')}| (V/m)`;
  return { value: solution.imaginary ? `Re ${phi}` : phi, imaginary: `Im ${phi}`, strength };
}

/** The names of the axes, as markup. */
export function axisNamesOf(solution: Solution): string[] {
  const names = solution.coordinates === 'axisymmetric' ? ['r', 'z'] : ['x', 'y', 'z'];
  return names.map((name) => italic(name) + (isStaged(solution) ? ' (m)' : ''));
}
