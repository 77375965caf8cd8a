export { readMesh, writeSvg, writeVtu } from './files.js';
