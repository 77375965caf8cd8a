// A function of order 1 that falls from 1 on some vertices to 0 on others, no faster than the room between them asks.
import { separation } from '../../geometry/vector.js';
import { perObject } from '../../memo.js';
import { cellCount, cellVertices, type Mesh, pointAt, vertexCount } from '../../mesh/mesh.js';

/** The share of the way at either end over which it is level, so that singular corners add no error. */
const LEVEL = 0.25;

const neighboursOf = perObject((mesh: Mesh): number[][] => {
  const lists = Array.from({ length: vertexCount(mesh) }, () => new Set<number>());
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
    const vertices = cellVertices(mesh, cell);
    for (const a of vertices) for (const b of vertices) lists[a].add(b);
  }
  return lists.map((list) => [...list]);
});

/** The length of the shortest way from each vertex to the nearest of `sources`, by Bellman and Ford's method. */
function distancesFrom(mesh: Mesh, sources: Iterable<number>): Float64Array {
  const { points, dimension: d } = mesh;
  const neighbours = neighboursOf(mesh);
  const distances = new Float64Array(neighbours.length).fill(Infinity);
  const queue = new Set(sources);
  for (const vertex of queue) distances[vertex] = 0;
  for (const vertex of queue) {
    queue.delete(vertex);
    for (const next of neighbours[vertex]) {
      const distance = distances[vertex] + separation(pointAt(points, vertex, d), pointAt(points, next, d));
      if (distance >= distances[next] * (1 - 1e-9)) continue;
      distances[next] = distance;
      queue.add(next);
    }
  }
  return distances;
}

/** Its value at each vertex. One that is in both sets gets 1. */
export function gentleCutoff(mesh: Mesh, ones: Iterable<number>, zeros: Iterable<number>): Float64Array {
  const [near, far] = [distancesFrom(mesh, ones), distancesFrom(mesh, zeros)];
  const reach = near.reduce((most, distance) => (distance < Infinity ? Math.max(most, distance) : most), 0);
  return near.map((distance, v) => {
    if (distance === 0 || distance === Infinity) return Number(distance === 0);
    const way = distance / Math.min(distance + far[v], reach);
    return Math.min(1, Math.max(0, (1 - LEVEL - way) / (1 - 2 * LEVEL)));
  });
}
