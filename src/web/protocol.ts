// What the page and its workers tell each other. All of it is plain data.
import type { KeyPath } from '../errors.js';
import type { Polyline } from '../chart/svg.js';
import type { Span } from '../plot/panel.js';

/** The name under which messages place a fault in the editor's text. */
export const CASE_NAME = 'case.yaml';

/** A file that the user has opened. A file opened again gets a new `id`. */
export interface OpenFile {
  readonly id: number;
  readonly name: string;
  readonly content: Blob;
}

/** Why something could not be done. It has a line only if the fault is in the case's own text. */
export interface Fault {
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
}

export interface Request {
  readonly name: string;
  readonly input: unknown;
  readonly files: readonly OpenFile[];
}

export type Reply = { readonly progress: unknown } | { readonly output: unknown } | { readonly fault: Fault };

/** The spans of a picture, across and up. */
export type Box = readonly [Span, Span];

/** A shape that can be dragged. */
export interface Handle {
  /** Where the case has it, down to its kind, such as `['domain', 'circle']`. */
  readonly key: KeyPath;
  readonly label: string;
  /** The points of its boundary in space, interleaved. */
  readonly outline: Polyline;
}

/** The plane of a 3D picture: its normal axis, and how far through the domain it lies, from 0 to 1. */
export interface Cut {
  readonly axis: number;
  readonly share: number;
}

/** The picture that the page wants. Sizes are in CSS pixels. */
export interface View {
  readonly width: number;
  readonly height: number;
  /** Samples of the field to a CSS pixel. */
  readonly density: number;
  /** Whether speed matters more than detail, as during a drag. */
  readonly hurried: boolean;
  readonly isError: boolean;
  readonly contours: boolean;
  readonly cut: Cut;
  /** By default, all that is of interest. */
  readonly box?: Box;
}

/** An image by rows of red, green, blue and alpha, and the values at the ends of its colour scale. */
export interface Painting {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  readonly range: Span;
}

/** A picture of a solution. Its lines are in CSS pixels. */
export interface Scene {
  readonly dimension: number;
  readonly width: number;
  readonly height: number;
  readonly box: Box;
  readonly axes: readonly string[];
  /** The name of the solution, as it is shown. */
  readonly symbol: string;
  readonly isError: boolean;
  readonly field?: Painting;
  /** In 1D, in place of the field. */
  readonly graph?: readonly Polyline[];
  /** Undefined if the mesh is too fine to draw. */
  readonly mesh?: readonly Polyline[];
  readonly boundary: readonly Polyline[];
  readonly surrogate?: readonly Polyline[];
  /** From the surrogate to the true boundary. */
  readonly arrows?: readonly Polyline[];
  /** In 3D, where the cut crosses its axis. */
  readonly level?: number;
}

/** A table as the page shows it. */
export interface TextTable {
  readonly title: string;
  readonly header?: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly note?: string;
}

export interface Download {
  readonly name: string;
  readonly content: string | Uint8Array;
}
