export { eliminateCholesky } from './cholesky';
export { contract, gemm, reservedBytes } from './gemm';
export { eliminateLU, weighRows } from './lu';
export { packPanel } from './pack';
