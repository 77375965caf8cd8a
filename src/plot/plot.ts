import { InputError, suggest } from '../errors.js';
import type { Solution } from '../problem/solution.js';
import { checkKeys, describeValue, mismatch } from '../problem/validate.js';
import { lineFigure } from './line.js';
import { type Figure, page } from './page.js';
import { AXIS_NAMES } from './panel.js';
import { planeFigure } from './plane.js';
import { Quantity } from './quantity.js';
import { type Slice, sliceFigure } from './slices.js';

const FIELDS = ['value', 'error'] as const;

export interface PlotOptions {
  /** The solution (the default), or the solution less the problem's exact one. */
  readonly field?: (typeof FIELDS)[number];
  readonly title?: string;
  /** In 3D, one plane to show instead of three through the middle of the domain. */
  readonly slice?: Slice;
}

function checkWord(word: string, valid: readonly string[], key: string[]): void {
  if (!valid.includes(word)) {
    throw new InputError(`Unknown value ${describeValue(word)}. ${suggest(String(word), valid)}`, { key });
  }
}

function checkOptions(solution: Solution, options: PlotOptions): void {
  if (typeof solution?.evaluate !== 'function') throw mismatch('a solution from solve()', solution, []);
  checkKeys(options, ['field', 'title', 'slice'], []);
  const { field = 'value', title = '', slice } = options;
  checkWord(field, FIELDS, ['field']);
  if (field === 'error' && !solution.exact) {
    throw new InputError('There is no error to plot. Give the problem an exact solution.', { key: ['field'] });
  }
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

async function figureOf(quantity: Quantity, slice?: Slice): Promise<Figure> {
  const { dimension } = quantity.solution;
  if (dimension === 1) return lineFigure(quantity);
  return dimension === 2 ? planeFigure(quantity) : sliceFigure(quantity, slice);
}

/** A picture of a solution, as a self-contained SVG: a graph in 1D, filled contours in 2D, and slices in 3D. */
export async function plotSolution(solution: Solution, options: PlotOptions = {}): Promise<string> {
  checkOptions(solution, options);
  const quantity = new Quantity(solution, options.field === 'error');
  const figure = await figureOf(quantity, options.slice);
  const description = quantity.isError ? 'The error of the solution' : 'The solution';
  return page({ ...figure, notes: [...figure.notes, ...quantity.notes] }, options.title, description);
}
