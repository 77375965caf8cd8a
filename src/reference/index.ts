export {
  type Basis,
  type BasisFamily,
  entityFunctions,
  interiorFunctions,
  type SignedFunctions,
  type Table,
} from './basis.js';
export { type CellShape, type ReferenceCell, referenceCell } from './cell.js';
export { convertCoefficients, vandermonde } from './convert.js';
export { createBasis, type Element, lagrange, modal, wangBall } from './element.js';
export { jacobi } from './jacobi.js';
export { tabulateOrthonormal } from './orthonormal.js';
export { cellQuadrature, gauss, gaussLobatto, type Quadrature } from './quadrature.js';
