// Spans from the graph alone: breadth-first levels from a far corner, as in George and Liu, "An Automatic Nested
// Dissection Algorithm for Irregular Finite Element Problems". They serve where there are no coordinates, and where
// the mesh is so stretched or curved that no plane cuts it well.
import { type Lists, transposeLists } from './incidence.js';
import type { Spans } from './spans.js';

export class LevelSearch {
  /** An entity spans its own level, and the next one too if it has a neighbour there. */
  readonly spans: Spans;
  private readonly elements: Lists;
  /** -1 for an entity of the part that is not yet reached. Entities outside the part are -2. */
  private readonly levels: Int32Array;
  private readonly queue: Int32Array;
  /** The search that last opened each element, and whether it found a deeper entity in it. */
  private readonly opened: Int32Array;
  private readonly leadsOn: Uint8Array;
  private searches = 0;

  constructor(
    private readonly entities: Lists,
    count: number,
  ) {
    this.elements = transposeLists(entities, count);
    this.spans = new Int32Array(2 * count);
    this.levels = new Int32Array(count).fill(-2);
    this.queue = new Int32Array(count);
    this.opened = new Int32Array(entities.starts.length);
    this.leadsOn = new Uint8Array(entities.starts.length);
  }

  /** Sets the spans of a part, one connected piece after another, and returns the number of levels. */
  measure(part: Int32Array): number {
    const { levels, queue } = this;
    for (let i = 0; i < part.length; i++) levels[part[i]] = -1;
    let depth = 0;
    for (let i = 0; i < part.length; i++) {
      if (levels[part[i]] >= 0) continue;
      const reached = this.search(part[i], 0);
      const corner = this.farCorner(reached);
      for (let at = 0; at < reached; at++) levels[queue[at]] = -1;
      this.search(corner, depth);
      depth = levels[queue[reached - 1]] + 1;
    }
    for (let i = 0; i < part.length; i++) levels[part[i]] = -2;
    return depth;
  }

  /** The entity in the last level that has fewest elements. */
  private farCorner(reached: number): number {
    const { levels, queue } = this;
    const { starts } = this.elements;
    let corner = queue[reached - 1];
    for (let at = reached - 2; at >= 0 && levels[queue[at]] === levels[corner]; at--) {
      if (starts[queue[at] + 1] - starts[queue[at]] < starts[corner + 1] - starts[corner]) corner = queue[at];
    }
    return corner;
  }

  /** Fills the queue with the piece that holds `start`, and returns its size. */
  private search(start: number, firstLevel: number): number {
    const { elements, entities, levels, queue, opened, leadsOn, spans } = this;
    const stamp = ++this.searches;
    let reached = 1;
    queue[0] = start;
    levels[start] = firstLevel;
    for (let head = 0; head < reached; head++) {
      const entity = queue[head];
      const level = levels[entity];
      spans[2 * entity] = spans[2 * entity + 1] = level;
      for (let at = elements.starts[entity]; at < elements.starts[entity + 1]; at++) {
        const e = elements.items[at];
        if (opened[e] !== stamp) {
          opened[e] = stamp;
          leadsOn[e] = 0;
          for (let other = entities.starts[e]; other < entities.starts[e + 1]; other++) {
            const neighbour = entities.items[other];
            if (neighbour < 0) continue;
            if (levels[neighbour] === -1) levels[(queue[reached++] = neighbour)] = level + 1;
            if (levels[neighbour] > level) leadsOn[e] = 1 + (level & 1);
          }
        }
        // An element holds at most two levels, so parity tells whether it was opened from this one.
        if (leadsOn[e] === 1 + (level & 1)) spans[2 * entity + 1] = level + 1;
      }
    }
    return reached;
  }
}
