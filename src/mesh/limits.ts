import { InputError, type Place } from '../errors.js';

/** Past this the topology of a mesh alone takes gigabytes. */
export const MAX_CELLS = 20_000_000;

/** The largest mesh file that is read. */
export const MAX_MESH_BYTES = 2 ** 30;

/** The most geometry nodes that the curved cells of a mesh may hold, counted cell by cell. */
export const MAX_CURVED_NODES = 100_000_000;

const spell = (count: number): string => (count < 1e15 ? count.toLocaleString('en-US') : 'more than 10¹⁵');

/** Refuses a mesh that would be too large, before it is allocated. */
export function checkMeshSize(cells: number, curvedNodes: number, place?: Place): void {
  const refuse = (count: number, what: string, limit: number): InputError =>
    new InputError(
      `The mesh would have ${spell(count)} ${what}, too many for memory: the limit is ${spell(limit)}. ` +
        'Use fewer cells, with elements of higher order.',
      place,
    );
  if (cells > MAX_CELLS) throw refuse(cells, 'cells', MAX_CELLS);
  if (curvedNodes > MAX_CURVED_NODES) throw refuse(curvedNodes, 'nodes of curved cells', MAX_CURVED_NODES);
}
