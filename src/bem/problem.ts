import type { KeyPath } from '../errors.js';
import type { Shape } from '../geometry/shape.js';
import type { Field } from '../problem/field.js';
import type { Coordinates, PointSource } from '../problem/problem.js';
import type { ResolvedCondition } from '../problem/resolve.js';

/** What fills a part of the plane: a constant κ, and a source f. */
export interface Medium {
  readonly coefficient: number;
  readonly source: Field;
}

export interface Body {
  readonly name: string;
  /** Where the user's problem has it, for messages. */
  readonly key: KeyPath;
}

export interface Inclusion extends Body, Medium {
  readonly shape: Shape;
  /** A source on its surface. */
  readonly sheet: Field;
}

/** A boundary with one value of u, which each solve gives. Without a shape, it names a part of the domain's boundary. */
export interface Electrode extends Body {
  readonly shape?: Shape;
  /** Whether another method solves within it, and gives a value at each of its nodes. */
  readonly coupled?: boolean;
}

/** −∇·(κ∇u) = f with κ constant by pieces, in the plane or in a body of revolution. */
export interface PanelProblem {
  readonly coordinates: Coordinates;
  /** The length of a panel where the geometry asks for no shorter one. */
  readonly size: number;
  readonly order: number;
  /** Without one, all space. */
  readonly domain?: Shape;
  /** In all space, the height of a plane on which u = 0. */
  readonly ground?: number;
  readonly background: Medium;
  /** In all space, a shape outside which the background's source is negligible. */
  readonly support?: Shape;
  /** Later ones cover earlier ones, and electrodes cover all. */
  readonly inclusions: readonly Inclusion[];
  readonly electrodes: readonly Electrode[];
  readonly boundaries: ReadonlyMap<string, ResolvedCondition>;
  readonly pointSources: readonly PointSource[];
  /** In all space, the gradient of u far away. */
  readonly appliedGradient?: readonly number[];
}
