import type { PlanePanel } from '../../plot/panel.js';

/** The side of the blocks whose corners decide whether a boundary runs through them. */
const MASK_BLOCK = 4;
/** Neighbouring triangles overlap by this share of their size, so that round-off leaves no pixel between them. */
const OVERLAP = 1e-6;

const storage: Record<string, Float64Array> = {};

/** One value for the centre of each pixel of a panel, by rows from the top. It is NaN until it is filled. */
export class Pixels {
  readonly values: Float64Array;
  private readonly width: number;
  private readonly height: number;
  /** The centre of the first pixel, and the pixels to a unit of length. */
  private readonly left: number;
  private readonly top: number;
  private readonly perX: number;
  private readonly perY: number;

  /** Pixels made for the same `use` share their storage, which takes longer to allocate than to fill. */
  constructor(
    readonly panel: PlanePanel,
    use: string,
  ) {
    const { width, height, across, up } = panel;
    [this.width, this.height] = [width, height];
    [this.perX, this.perY] = [width / (across.max - across.min), height / (up.max - up.min)];
    [this.left, this.top] = [across.min + 0.5 / this.perX, up.max - 0.5 / this.perY];
    if (!(storage[use]?.length >= width * height)) storage[use] = new Float64Array(width * height);
    this.values = storage[use].subarray(0, width * height).fill(NaN);
  }

  /** The longer side, in pixels, of the box around some points; 0 if there is none, or it is well out of sight. */
  visibleSize(points: Float64Array): number {
    if (points.length === 0) return 0;
    let [x0, x1, y0, y1] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let at = 0; at < points.length; at += 2) {
      const x = (points[at] - this.left) * this.perX;
      const y = (this.top - points[at + 1]) * this.perY;
      x0 = Math.min(x0, x);
      x1 = Math.max(x1, x);
      y0 = Math.min(y0, y);
      y1 = Math.max(y1, y);
    }
    const size = Math.max(x1 - x0, y1 - y0);
    const room = size / 4;
    return x1 < -room || y1 < -room || x0 > this.width + room || y0 > this.height + room ? 0 : size;
  }

  /** Interpolates values at points of space over triangles, each given by the numbers of three points. */
  fillTriangles(points: Float64Array, given: Float64Array, triangles: readonly number[]): void {
    const { values, width, height, left, top, perX, perY } = this;
    for (let at = 0; at < triangles.length; at += 3) {
      const a = triangles[at];
      const b = triangles[at + 1];
      const c = triangles[at + 2];
      const x = (points[2 * a] - left) * perX;
      const y = (top - points[2 * a + 1]) * perY;
      const bx = (points[2 * b] - points[2 * a]) * perX;
      const by = (points[2 * a + 1] - points[2 * b + 1]) * perY;
      const cx = (points[2 * c] - points[2 * a]) * perX;
      const cy = (points[2 * a + 1] - points[2 * c + 1]) * perY;
      const inverse = 1 / (bx * cy - by * cx);
      const first = Math.max(0, Math.ceil(x + Math.min(0, bx, cx) - OVERLAP));
      const last = Math.min(width - 1, x + Math.max(0, bx, cx) + OVERLAP);
      const bottom = Math.min(height - 1, y + Math.max(0, by, cy) + OVERLAP);
      for (let row = Math.max(0, Math.ceil(y + Math.min(0, by, cy) - OVERLAP)); row <= bottom; row++) {
        for (let column = first; column <= last; column++) {
          // The pixel is a + s (b − a) + t (c − a).
          const s = ((column - x) * cy - (row - y) * cx) * inverse;
          const t = ((row - y) * bx - (column - x) * by) * inverse;
          if (s >= -OVERLAP && t >= -OVERLAP && s + t <= 1 + OVERLAP) {
            values[row * width + column] = given[a] + s * (given[b] - given[a]) + t * (given[c] - given[a]);
          }
        }
      }
    }
  }

  /** Which pixels pass a test. Single pixels are asked only in blocks whose corners disagree. */
  mask(test: (point: number[]) => boolean): Uint8Array {
    const { width, height } = this;
    const point = [0, 0];
    const ask = (column: number, row: number): number => {
      point[0] = this.left + column / this.perX;
      point[1] = this.top - row / this.perY;
      return test(point) ? 1 : 0;
    };
    const cornersAt = (row: number): Uint8Array =>
      new Uint8Array(Math.ceil(width / MASK_BLOCK) + 1).map((_, k) => ask(k * MASK_BLOCK, row));
    const mask = new Uint8Array(width * height);
    for (let top = 0, above = cornersAt(0); top < height; top += MASK_BLOCK) {
      const below = cornersAt(top + MASK_BLOCK);
      for (let k = 0, left = 0; left < width; k++, left += MASK_BLOCK) {
        const count = above[k] + above[k + 1] + below[k] + below[k + 1];
        for (let row = top; count > 0 && row < Math.min(height, top + MASK_BLOCK); row++) {
          for (let column = left; column < Math.min(width, left + MASK_BLOCK); column++) {
            mask[row * width + column] = count === 4 ? 1 : ask(column, row);
          }
        }
      }
      above = below;
    }
    return mask;
  }

  /** The pixels that have no value yet, within a mask if one is given. */
  unfilled(mask?: Uint8Array): number[] {
    const places: number[] = [];
    for (let at = 0; at < this.values.length; at++)
      if (mask?.[at] !== 0 && Number.isNaN(this.values[at])) places.push(at);
    return places;
  }

  /** Fills some pixels by bilinear interpolation in square blocks. Where a corner has no value, each is sampled. */
  fillByBlocks(places: readonly number[], side: number, sample: (points: Float64Array) => Float64Array): void {
    if (places.length === 0) return;
    const { values, width } = this;
    const columns = Math.ceil(width / side) + 1;
    const cornerOf = (at: number): number => Math.floor(at / width / side) * columns + Math.floor((at % width) / side);
    const sampleAt = (nodes: readonly number[], perRow: number, step: number): Float64Array => {
      const points = new Float64Array(2 * nodes.length);
      nodes.forEach((node, k) => {
        points[2 * k] = this.left + (step * (node % perRow)) / this.perX;
        points[2 * k + 1] = this.top - (step * Math.floor(node / perRow)) / this.perY;
      });
      return sample(points);
    };
    const grid = new Float64Array(columns * (Math.ceil(this.height / side) + 1));
    const needed = new Uint8Array(grid.length);
    for (const at of places) {
      const node = cornerOf(at);
      needed[node] = needed[node + 1] = needed[node + columns] = needed[node + columns + 1] = 1;
    }
    const nodes = [...needed.keys()].filter((node) => needed[node]);
    sampleAt(nodes, columns, side).forEach((value, k) => (grid[nodes[k]] = value));
    const edge: number[] = [];
    for (const at of places) {
      const node = cornerOf(at);
      const s = ((at % width) % side) / side;
      const t = (Math.floor(at / width) % side) / side;
      const a = grid[node];
      const b = grid[node + 1];
      const c = grid[node + columns];
      const d = grid[node + columns + 1];
      values[at] = (1 - t) * (a + s * (b - a)) + t * (c + s * (d - c));
      if (Number.isNaN(values[at]) && !(isNaN(a) && isNaN(b) && isNaN(c) && isNaN(d))) edge.push(at);
    }
    if (edge.length > 0) sampleAt(edge, width, 1).forEach((value, k) => (values[edge[k]] = value));
  }
}
