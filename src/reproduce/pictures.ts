import type { Solution } from 'lobatto';
import { type PlotOptions, plotSolution } from 'lobatto/plot';
import type { Outcome } from './experiment.js';

/** The potential and the strength of the field, as the papers show them. */
export const picturesOf = (solution: Solution, window?: PlotOptions['window']): Outcome['pictures'] => ({
  potential: () => plotSolution(solution, { window }),
  field: () => plotSolution(solution, { field: 'strength', window }),
});
