export { convergence, type Refinement, type Series, type SeriesPoint } from './convergence.js';
export type { Run } from './run.js';
export type { Distribution, Samples } from './samples.js';
export { type Statistics, statistics } from './statistics.js';
export { study, type StudyOptions } from './study.js';
export { type Rates, type StudyResult, summarizeRuns } from './summary.js';
