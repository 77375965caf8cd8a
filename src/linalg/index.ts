export { analyse, type Analysis } from './analyse.js';
export type { ElementMatrix, ElementPattern } from './element-matrix.js';
export { factorizeSparse } from './factorize-sparse.js';
export { type Factorization, type FactorizationStats, factorize, type FactorizeOptions } from './factorize.js';
export { conjugateGradients, gmres, type KrylovOptions, type KrylovResult, type LinearMap } from './krylov.js';
export { type RefinableSystem, refine, type RefinedSolution } from './refine.js';
export { extremeSingularValues, type InvertibleOperator } from './singular-values.js';
export { fromTriplets, multiply, type SparseMatrix, toSparse } from './sparse.js';
