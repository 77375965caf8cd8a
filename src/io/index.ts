export { parseGmsh } from './gmsh/read.js';
export { formatGmsh } from './gmsh/write.js';
export { decodeText } from './text.js';
export { formatVtu } from './vtu.js';
