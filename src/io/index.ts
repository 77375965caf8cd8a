export { parseGmsh } from './gmsh/read.js';
export { formatGmsh } from './gmsh/write.js';
export { formatMatrixMarket } from './matrix-market.js';
export { formatNpz, type NamedArrays } from './npz.js';
export { formatVtu } from './vtu.js';
