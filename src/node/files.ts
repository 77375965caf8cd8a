import { fileURLToPath } from 'node:url';
import { MAX_MESH_BYTES } from '../mesh/limits.js';
import type { Mesh } from '../mesh/mesh.js';
import type { plotSolution } from '../plot/index.js';
import type { Solution } from '../problem/solution.js';
import { mismatch } from '../problem/validate.js';
import { readBytes, writeAtomically } from './disk.js';

function pathOf(path: string | URL): string {
  if (path instanceof URL) return fileURLToPath(path);
  if (typeof path !== 'string' || path === '') throw mismatch('the path of a file', path, []);
  return path;
}

/** Reads a Gmsh mesh: MSH 2.2, 4.0 or 4.1, ASCII or binary. */
export async function readMesh(path: string | URL): Promise<Mesh> {
  const file = pathOf(path);
  const bytes = await readBytes(file, MAX_MESH_BYTES);
  return (await import('../io/gmsh/read.js')).parseGmsh(bytes, file);
}

/** Writes a solution for ParaView, as Lagrange cells. A file already there is replaced whole, or not at all. */
export async function writeVtu(path: string | URL, solution: Solution): Promise<void> {
  await writeAtomically([[pathOf(path), (await import('../io/vtu.js')).formatVtu(solution)]]);
}

/** Writes a picture of a solution or of its error. A file already there is replaced whole, or not at all. */
export async function writeSvg(
  path: string | URL,
  solution: Solution,
  options?: Parameters<typeof plotSolution>[1],
): Promise<void> {
  await writeAtomically([[pathOf(path), await (await import('../plot/index.js')).plotSolution(solution, options)]]);
}
