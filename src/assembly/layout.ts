// How threads share a sum over cells. The cells are cut into chunks that depend on the mesh alone. The first chunk to
// touch an unknown adds to it directly, and each later one to a spare entry of its own past the end of the vector. The
// spares are added last, in order. So no two threads write to one place, and their number does not change a bit.
import { sharedFloat64, sharedInt32 } from '../linalg/parallel.js';
import type { Basis } from '../reference/basis.js';
import type { CellShape } from '../reference/cell.js';
import { createBasis, type Element } from '../reference/element.js';
import { batchRows } from './evaluator.js';
import { interiorFirst, type Space, type SpaceBlock } from './space.js';

/** A block's numbering in the order of its batches, [batch][row][cell], as plain data that can go to another thread. */
export interface BlockLayout {
  readonly shape: CellShape;
  readonly element: Element;
  readonly width: number;
  /** Where each coefficient is read, and where it is added. Lanes past the last cell add to a spare that is dropped. */
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  readonly signs?: Int32Array;
}

/** The batches `from` … `to` − 1 of a block. */
export interface Chunk {
  readonly block: number;
  readonly from: number;
  readonly to: number;
}

export interface Layout {
  readonly size: number;
  readonly blocks: readonly BlockLayout[];
  readonly chunks: readonly Chunk[];
  /** The unknown that each spare entry belongs to, after the first, which is the one that is dropped. */
  readonly spares: Int32Array;
}

/** A block is cut into about so many chunks, within limits on the batches in each. */
const [CHUNKS, LEAST_BATCHES, MOST_BATCHES] = [12, 4, 256];

export const basisOf = ({ shape, element }: BlockLayout): Basis => interiorFirst(createBasis(shape, element));

/** For each unknown, the last chunk that touched it, counted from 1, and where that chunk adds to it. */
interface Claims {
  readonly lastChunk: Int32Array;
  readonly targetOf: Int32Array;
  readonly spares: number[];
}

/** Lays out the cells from … to − 1 of a block as one chunk. */
// prettier-ignore
function layOutChunk(
  { basis, dofs, signs }: SpaceBlock, layout: BlockLayout, from: number, to: number, chunk: number, claims: Claims,
): void {
  const { width, sources, targets, signs: batchSigns } = layout;
  const { lastChunk, targetOf, spares } = claims;
  const [n, rows] = [basis.size, batchRows(basis)];
  for (let start = from; start < to; start += width) {
    for (let c = start, end = Math.min(to, start + width); c < end; c++) {
      for (let i = 0, first = start * n + c - start; i < n; i++) {
        const dof = dofs[c * n + i];
        const at = first + rows[i] * width;
        if (lastChunk[dof] !== chunk) {
          targetOf[dof] = lastChunk[dof] === 0 ? dof : lastChunk.length + spares.push(dof);
          lastChunk[dof] = chunk;
        }
        sources[at] = dof;
        targets[at] = targetOf[dof];
        if (batchSigns && signs) batchSigns[at] = signs[c * n + i];
      }
    }
  }
}

/** Spaces on one mesh get the same chunks from the same widths. */
export function createLayout(space: Space, widths: readonly number[]): Layout {
  const { size } = space;
  const chunks: Chunk[] = [];
  const claims = { lastChunk: new Int32Array(size), targetOf: new Int32Array(size), spares: [] };
  const blocks = space.blocks.map((cells, block): BlockLayout => {
    const { basis, count } = cells;
    const [n, width] = [basis.size, widths[block]];
    const batches = Math.ceil(count / width);
    const length = Math.min(MOST_BATCHES, Math.max(LEAST_BATCHES, Math.ceil(batches / CHUNKS)));
    const [sources, targets] = [sharedInt32(batches * n * width), sharedInt32(batches * n * width)];
    targets.fill(size, (batches - 1) * n * width);
    const element = { basis: basis.family, order: basis.orders };
    const signs = cells.signs && sharedInt32(sources.length);
    const layout = { shape: basis.shape, element, width, sources, targets, signs };
    for (let from = 0; from < batches; from += length) {
      const chunk = chunks.push({ block, from, to: Math.min(batches, from + length) });
      layOutChunk(cells, layout, from * width, Math.min(count, (from + length) * width), chunk, claims);
    }
    return layout;
  });
  return { size, blocks, chunks, spares: Int32Array.from(claims.spares) };
}

/** Zeros for the chunks to add to: one for each unknown, and then the spares. */
export const createSums = ({ size, spares }: Layout): Float64Array => sharedFloat64(size + 1 + spares.length);

/** Adds the spares to their unknowns, and returns the unknowns' part of the sums. */
export function collectSums({ size, spares }: Layout, sums: Float64Array): Float64Array {
  for (let k = 0; k < spares.length; k++) sums[spares[k]] += sums[size + 1 + k];
  return sums.subarray(0, size);
}

/** Loads a batch's coefficients from a vector. */
export function gather({ sources, signs }: BlockLayout, batch: number, x: Float64Array, local: Float64Array): void {
  const length = local.length;
  const start = batch * length;
  for (let k = 0; k < length; k += 4) {
    local[k] = x[sources[start + k]];
    local[k + 1] = x[sources[start + k + 1]];
    local[k + 2] = x[sources[start + k + 2]];
    local[k + 3] = x[sources[start + k + 3]];
  }
  if (signs) for (let k = 0; k < length; k++) local[k] *= signs[start + k];
}

/** Adds a batch's coefficients to the sums. */
export function scatter({ targets, signs }: BlockLayout, batch: number, local: Float64Array, sums: Float64Array): void {
  const length = local.length;
  const start = batch * length;
  if (signs) for (let k = 0; k < length; k++) local[k] *= signs[start + k];
  for (let k = 0; k < length; k += 4) {
    sums[targets[start + k]] += local[k];
    sums[targets[start + k + 1]] += local[k + 1];
    sums[targets[start + k + 2]] += local[k + 2];
    sums[targets[start + k + 3]] += local[k + 3];
  }
}
