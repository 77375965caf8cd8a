import type { study as runStudy } from './study.js';

/** Runs `solve` for every setting, and gives the rows with their rates and statistics. Its code loads on first use. */
export const study: typeof runStudy = async (options) => (await import('./study.js')).study(options);
