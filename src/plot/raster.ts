import type { PlanePanel } from './panel.js';
import { FLAT, type Quantity } from './quantity.js';

/** The side, in pixels, of the blocks from which sampling starts. */
const BLOCK = 8;

/** A block is split if bilinear interpolation misses by this fraction of the range, which moves a contour little. */
const TOLERANCE = 1.5e-3;

/** Past this many blocks of two pixels the field is noise to the eye, and only the boundary is followed further. */
const MOST_FINEST = 12_000;

/** Values at the whole pixels of a panel and a little beyond it, by rows. They are NaN outside the domain. */
export class Raster {
  readonly columns: number;
  readonly values: Float64Array;

  constructor(width: number, height: number) {
    const [columns, rows] = [width, height].map((length) => BLOCK * Math.ceil((length + 2) / BLOCK) + 1);
    this.columns = columns;
    this.values = new Float64Array(columns * rows).fill(NaN);
  }

  get rows(): number {
    return this.values.length / this.columns;
  }

  x(node: number): number {
    return (node % this.columns) - 1;
  }

  y(node: number): number {
    return Math.floor(node / this.columns) - 1;
  }

  /** The node nearest to a point of the page, or −1 if that is on the raster's rim or beyond. */
  nodeAt(x: number, y: number): number {
    const [column, row] = [Math.round(x) + 1, Math.round(y) + 1];
    return column > 0 && column < this.columns - 1 && row > 0 && row < this.rows - 1 ? row * this.columns + column : -1;
  }
}

/**
 * Samples a quantity on a quadtree, which is split down to single pixels where the field bends, at the boundary, and
 * around the `details`: points of the page at which something may hide between the first samples.
 */
export function sampleRaster(
  quantity: Pick<Quantity, 'at' | 'min' | 'max'>,
  panel: PlanePanel,
  details: readonly number[],
): Raster {
  const raster = new Raster(panel.width, panel.height);
  const { values, columns, rows } = raster;
  const sampled = new Uint8Array(values.length);
  const sample = (nodes: readonly number[]): void => {
    const page = new Float64Array(2 * nodes.length).map((_, at) =>
      at % 2 ? raster.y(nodes[at >> 1]) : raster.x(nodes[at >> 1]),
    );
    quantity.at(panel.toSpace(page)).forEach((value, k) => (values[nodes[k]] = value));
  };
  const blockOf = (node: number, side: number): number =>
    node - ((node % columns) % side) - columns * (Math.floor(node / columns) % side);
  const detailNodes = details
    .flatMap((x, at) => (at % 2 ? [] : raster.nodeAt(x, details[at + 1])))
    .filter((node) => node >= 0);
  let blocks: number[] = [];
  for (let row = 0; row < rows - 1; row += BLOCK) {
    for (let column = 0; column < columns - 1; column += BLOCK) blocks.push(row * columns + column);
  }
  for (let side = BLOCK; side > 1; side /= 2) {
    const half = side / 2;
    const nine = [0, 1, 2].flatMap((row) => [0, 1, 2].map((column) => half * (row * columns + column)));
    const fresh: number[] = [];
    for (const block of blocks)
      for (const offset of nine) if (sampled[block + offset]++ === 0) fresh.push(block + offset);
    sample(fresh);
    if (half === 1) break;
    const tolerance = Math.max(TOLERANCE * (quantity.max - quantity.min), FLAT * Math.abs(quantity.max));
    const bends = blocks.map((block) => bend(values, block, nine));
    const detailed = new Set(detailNodes.map((node) => blockOf(node, side)));
    const wanted = blocks.map((block, k) => bends[k] > tolerance || detailed.has(block));
    const noisy = half === 2 && 4 * wanted.filter(Boolean).length > MOST_FINEST;
    const split: number[] = [];
    blocks.forEach((block, k) => {
      const quarters = [0, 1, 3, 4].map((corner) => block + nine[corner]);
      if (bends[k] === Infinity || (wanted[k] && !noisy)) split.push(...quarters);
      else for (const quarter of quarters) interpolate(raster, sampled, quarter, half);
    });
    blocks = split;
  }
  followBoundary(raster, sampled, sample);
  return raster;
}

/** Samples on along the boundary where it runs into a block that was not split, as a sharp tip does. */
function followBoundary({ values, columns }: Raster, sampled: Uint8Array, sample: (nodes: number[]) => void): void {
  const steps = [1, -1, columns, -columns, columns + 1, columns - 1, 1 - columns, -1 - columns];
  let front: number[] = [];
  for (let node = 0; node < values.length; node++) if (sampled[node]) front.push(node);
  while (front.length > 0) {
    const next: number[] = [];
    for (const node of front) {
      for (const step of steps) {
        if (sampled[node + step] !== 0 || Number.isNaN(values[node + step]) === Number.isNaN(values[node])) continue;
        sampled[node + step] = 1;
        next.push(node + step);
      }
    }
    sample((front = next));
  }
}

/** How far a block's nine values are from bilinear: infinite if the boundary runs between them, 0 outside. */
function bend(values: Float64Array, block: number, nine: readonly number[]): number {
  const own = nine.map((offset) => values[block + offset]);
  if (own.some(Number.isNaN)) return own.every(Number.isNaN) ? 0 : Infinity;
  let most = 0;
  for (let k = 0; k < 3; k++) {
    const alongRow = own[3 * k] + own[3 * k + 2] - 2 * own[3 * k + 1];
    const alongColumn = own[k] + own[k + 6] - 2 * own[k + 3];
    most = Math.max(most, Math.abs(alongRow) / 2, Math.abs(alongColumn) / 2);
  }
  return most;
}

function interpolate({ values, columns }: Raster, sampled: Uint8Array, block: number, side: number): void {
  const below = block + side * columns;
  for (let row = 0; row <= side; row++) {
    const left = values[block] + (row / side) * (values[below] - values[block]);
    const right = values[block + side] + (row / side) * (values[below + side] - values[block + side]);
    for (let column = 0, node = block + row * columns; column <= side; column++, node++) {
      if (!sampled[node]) values[node] = left + (column / side) * (right - left);
    }
  }
}

/**
 * Gives values to the nodes outside the domain, so that contours run straight through its boundary: by linear
 * extrapolation for two pixels, and by copying from there on. The field itself is not asked, since a polynomial of
 * high order, or an exact solution, may be wild or undefined there.
 */
export function continueOutside({ values, columns }: Raster): void {
  const steps = [1, -1, columns, -columns];
  const queued = new Uint8Array(values.length).map((_, node) => (Number.isNaN(values[node]) ? 0 : 1));
  const reach = (node: number, next: number[]): void => {
    for (const step of steps) {
      if (queued[node + step] !== 0) continue;
      queued[node + step] = 1;
      next.push(node + step);
    }
  };
  let front: number[] = [];
  for (let node = 0; node < values.length; node++) if (!Number.isNaN(values[node])) reach(node, front);
  for (let depth = 0; front.length > 0; depth++) {
    const guesses = front.map((node) => {
      let sum = 0;
      let weights = 0;
      for (const step of steps) {
        const near = values[node + step];
        const line = depth < 2 ? 2 * near - values[node + 2 * step] : NaN;
        if (!Number.isFinite(near)) continue;
        const weight = Number.isNaN(line) ? 1e-3 : 1;
        sum += weight * (Number.isNaN(line) ? near : line);
        weights += weight;
      }
      return sum / weights;
    });
    const next: number[] = [];
    front.forEach((node, k) => {
      values[node] = guesses[k];
      reach(node, next);
    });
    front = next;
  }
}
