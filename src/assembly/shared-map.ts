import { perObject } from '../memo.js';
import { CellMap, mapCell } from '../mesh/cell-map.js';
import { blockOf, type CellBlock, type Mesh } from '../mesh/mesh.js';

/** Enough for a cell's rule and that of each of its sides. */
const KEPT = 8;

const recentMaps = perObject<Mesh, (block: CellBlock) => CellMap[]>(() => perObject<CellBlock, CellMap[]>(() => []));

/**
 * As `mapCell`, for a map that is used at once: the next call may move it. On curved cells, tabulating the geometry
 * costs many times as much as the rest, so the maps for the latest sets of points are kept.
 */
export function sharedMap(mesh: Mesh, cell: number, reference: Float64Array): CellMap {
  const block = blockOf(mesh, cell);
  if (!block.curved || reference.length === mesh.dimension) return mapCell(mesh, cell, reference);
  const maps = recentMaps(mesh)(block);
  const at = maps.findIndex(
    (map) => map.reference.length === reference.length && map.reference.every((r, k) => r === reference[k]),
  );
  maps.unshift(at < 0 ? new CellMap(mesh, block, reference.slice()) : maps.splice(at, 1)[0]);
  maps.length = Math.min(maps.length, KEPT);
  return maps[0].moveTo(cell);
}
