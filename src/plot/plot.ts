import { InputError, suggest } from '../errors.js';
import type { Bounds } from '../geometry/shape.js';
import { coordinates } from '../geometry/validate.js';
import type { Solution } from '../problem/solution.js';
import { checkKeys, describeValue, mismatch } from '../problem/validate.js';
import { lineFigure } from './line.js';
import { type Figure, page } from './page.js';
import { AXIS_NAMES, type Span } from './panel.js';
import { planeFigure } from './plane.js';
import { Quantity } from './quantity.js';
import { ImaginaryPart, Potential, Strength } from './scaled.js';
import { axisNamesOf, isStaged, symbolsOf } from './scene.js';
import { type Slice, sliceFigure } from './slices.js';
import { stagedFigure } from './staged.js';

const DESCRIPTIONS = {
  value: 'The solution',
  error: 'The error of the solution',
  strength: 'The strength of the field',
  imaginary: 'The imaginary part of the solution',
};

/** What a picture shows. */
export interface PlotOptions {
  /** The solution (the default), that less the exact one, the size of its gradient, or its imaginary part. */
  readonly field?: keyof typeof DESCRIPTIONS;
  readonly title?: string;
  /** In 3D, one plane to show instead of three through the middle of the domain. */
  readonly slice?: Slice;
  /** The box to show, instead of the domain or the surroundings of the electrodes. */
  readonly window?: Bounds;
}

function checkWord(word: string, valid: readonly string[], key: string[]): void {
  if (!valid.includes(word)) {
    throw new InputError(`Unknown value ${describeValue(word)}. ${suggest(String(word), valid)}`, { key });
  }
}

function checkOptions(solution: Solution, options: PlotOptions): void {
  if (typeof solution?.evaluate !== 'function') throw mismatch('a solution from solve()', solution, []);
  checkKeys(options, ['field', 'title', 'slice', 'window'], []);
  const { field = 'value', title = '', slice } = options;
  checkWord(field, Object.keys(DESCRIPTIONS), ['field']);
  if (field === 'error' && !solution.exact) {
    throw new InputError('There is no error to plot. Give the problem an exact solution.', { key: ['field'] });
  }
  if (field === 'imaginary' && !solution.imaginary)
    throw new InputError('The solution is real. Only a problem with a frequency has an imaginary part.', {
      key: ['field'],
    });
  if (typeof title !== 'string') throw mismatch('text', title, ['title']);
  if (slice === undefined) return;
  if (solution.dimension !== 3) {
    throw new InputError(`Only a 3D solution can be sliced, and this one is ${solution.dimension}D.`, {
      key: ['slice'],
    });
  }
  checkKeys(slice, ['axis', 'at'], ['slice']);
  checkWord(slice.axis, AXIS_NAMES, ['slice', 'axis']);
  if (!Number.isFinite(slice.at)) throw mismatch('a finite number', slice.at, ['slice', 'at']);
}

function windowOf({ dimension }: Solution, window: PlotOptions['window']): Span[] | undefined {
  if (window === undefined) return undefined;
  checkKeys(window, ['min', 'max'], ['window']);
  const [min, max] = (['min', 'max'] as const).map((end) => coordinates(window[end], [dimension], ['window', end]));
  if (min.every((low, axis) => low < max[axis])) return min.map((low, axis) => ({ min: low, max: max[axis] }));
  throw new InputError('"max" must be greater than "min" along every axis.', { key: ['window'] });
}

function quantityOf(solution: Solution, field: PlotOptions['field'] = 'value'): Quantity {
  if (field === 'error') return new Quantity(solution, true);
  const symbol = symbolsOf(solution)[field];
  if (field === 'strength') return new Strength(solution, symbol);
  if (field === 'imaginary' && solution.imaginary) return new ImaginaryPart(solution, solution.imaginary, symbol);
  return new Potential(solution, false, symbol);
}

async function figureOf(solution: Solution, quantity: Quantity, slice?: Slice, window?: Span[]): Promise<Figure> {
  const { dimension } = solution;
  if (dimension === 1) return lineFigure(quantity, axisNamesOf(solution)[0], window);
  if (dimension === 3) return sliceFigure(solution, quantity, slice, window);
  return isStaged(solution) && !quantity.isError
    ? stagedFigure(solution, quantity, window)
    : planeFigure(quantity, window);
}

/** A picture of a solution, as a self-contained SVG: a graph in 1D, filled contours in 2D, and slices in 3D. */
export async function plotSolution(solution: Solution, options: PlotOptions = {}): Promise<string> {
  checkOptions(solution, options);
  const quantity = quantityOf(solution, options.field);
  const figure = await figureOf(solution, quantity, options.slice, windowOf(solution, options.window));
  if (quantity.min > quantity.max && options.window)
    throw new InputError('No part of the domain is in it.', { key: ['window'] });
  return page(
    { ...figure, notes: [...figure.notes, ...quantity.notes] },
    options.title,
    DESCRIPTIONS[options.field ?? 'value'],
  );
}
