import type * as magnetostatics from './magnetostatics.js';

/** Solves for the vector potential of steady currents in the plane. Its code is loaded on first use. */
export const solveMagnetostatics: typeof magnetostatics.solveMagnetostatics = async (problem, control) =>
  (await import('./magnetostatics.js')).solveMagnetostatics(problem, control);
