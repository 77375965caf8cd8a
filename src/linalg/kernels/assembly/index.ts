export { contractBatch, weighBatch } from './batch';
export { eliminateCholesky, factorCholesky, updateCholesky } from './cholesky';
export { clearColumns, extendAdd } from './extend-add';
export { contract, gemm, packAt, packingBytes } from './gemm';
export { beginLU, factorLU, swapRows, updateLU, weighRows } from './lu';
export { packPanel } from './pack';
export { backwardLower, backwardUpper, forwardLower, forwardUpper } from './sweep';
export { combine, copy } from './vector';
