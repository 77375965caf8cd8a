export { type PlotOptions, plotSolution } from './plot.js';
