// In copper the potential varies by 1e-12 of its size or less, and that variation carries the current. Stored as it is,
// it would be lost to rounding, as would the level of an island that only the air around it holds. So each body of
// well-conducting cells gets an anchor, one of its vertices. A vector holds the potential there, and elsewhere in the
// body the difference from it. Bodies nest: the anchor of a better conductor is held relative to the body around it.
import { CellBatch, dataPoints, gaussGrid } from '../../assembly/cell-batch.js';
import type { Space } from '../../assembly/space.js';
import { EPS0 } from '../../expression/vocabulary.js';
import { sharedInt32 } from '../../linalg/parallel.js';
import { DisjointSets } from '../../mesh/disjoint-sets.js';
import { cellCount, cellVertices, vertexCount } from '../../mesh/mesh.js';
import type { Discretization } from '../../poisson/discretization.js';
import { valuesOf } from '../../problem/field.js';

/** The ratio of σ/ω from one grade of cells to the next. */
const GRADE = 1e3;
const NONE = -1;

/** The grade of each cell, from the discretisation of σ/ω. It is 0 where that is below `GRADE` times ε₀. */
export function gradesOf({ operator: { space }, form, region }: Discretization): Int32Array {
  const grades = new Int32Array(cellCount(space.mesh));
  for (const block of space.blocks) {
    const batch = new CellBatch(space.mesh, block, gaussGrid(block.basis.shape, dataPoints(block)).points);
    for (let from = 0; from < block.count; from += batch.width) {
      const { sample, count } = batch.moveTo(from);
      const density = region.density && valuesOf(region.density, sample);
      valuesOf(form.diffusion[0], sample).forEach((loss, q) => {
        const [cell, ratio] = [block.first + from + Math.floor(q / count), loss / (density?.[q] ?? 1) / EPS0];
        if (ratio > GRADE) grades[cell] = Math.max(grades[cell], Math.log(ratio) / Math.log(GRADE));
      });
    }
  }
  return grades;
}

/** The anchor of each cell, and that of the body around each anchor. A body keeps the anchor of one that it holds. */
function anchorsOf(
  { mesh }: Space,
  grades: Int32Array,
  fixed: Uint8Array,
): { ofCell: Int32Array; above: Map<number, number> } {
  const ofCell = new Int32Array(grades.length).fill(NONE);
  const above = new Map<number, number>();
  const bodies = new DisjointSets(vertexCount(mesh));
  for (const grade of [...new Set(grades)].filter(Boolean).sort((a, b) => b - a)) {
    const cells = [...grades.keys()].filter((cell) => grades[cell] === grade);
    for (const cell of cells) cellVertices(mesh, cell).forEach((v, _, all) => bodies.join(v, all[0]));
    const outermost = [...above.keys()].filter((anchor) => above.get(anchor) === NONE);
    const chosen = new Map<number, number>();
    for (const vertex of [...outermost, ...cells.flatMap((cell) => [...cellVertices(mesh, cell)])]) {
      const held = chosen.get(bodies.root(vertex));
      if (held === undefined || fixed[vertex] > fixed[held]) chosen.set(bodies.root(vertex), vertex);
    }
    for (const anchor of outermost) above.set(anchor, chosen.get(bodies.root(anchor)) as number);
    for (const anchor of chosen.values()) above.set(anchor, NONE);
    for (const cell of cells) ofCell[cell] = chosen.get(bodies.root(cellVertices(mesh, cell)[0])) as number;
  }
  return { ofCell, above };
}

/** A change of basis: φ = T x. */
export class Levels {
  /** The same cells with no unknown shared, so that each can be given φ less the level of its own body. */
  readonly apart: Space;
  /** The coefficients of the function 1. */
  readonly unit: Float64Array;
  /** The anchors whose potential is not given. */
  readonly floating: readonly number[];
  readonly isTrivial: boolean;
  private readonly above: Map<number, number>;
  /** The anchor of the best conductor that each unknown touches. */
  private readonly ofDof: Int32Array;
  /** The unknown behind each of those of `apart`. */
  private readonly sources: Int32Array;
  /** Pairs of an unknown of `apart` and an anchor whose entry adds to it. */
  private readonly steps: number[] = [];

  constructor(
    space: Space,
    grades: Int32Array,
    private readonly fixed: Uint8Array,
  ) {
    const { ofCell, above } = anchorsOf(space, grades, fixed);
    this.above = above;
    this.isTrivial = above.size === 0;
    this.floating = [...above.keys()].filter((anchor) => !fixed[anchor]);
    this.unit = new Float64Array(space.size).fill(
      1,
      0,
      space.blocks[0].basis.family === 'modal' ? vertexCount(space.mesh) : undefined,
    );
    this.sources = new Int32Array(space.blocks.reduce((sum, { dofs }) => sum + dofs.length, 0));
    const cells = new Int32Array(this.sources.length);
    let size = 0;
    const blocks = space.blocks.map((block) => {
      const dofs = sharedInt32(block.dofs.length);
      this.sources.set(block.dofs, size);
      for (let at = 0; at < dofs.length; at++)
        cells[(dofs[at] = size++)] = block.first + Math.floor(at / block.basis.size);
      return { ...block, dofs };
    });
    this.apart = { ...space, blocks, size };

    this.ofDof = new Int32Array(space.size).fill(NONE);
    const best = new Int32Array(space.size);
    this.sources.forEach((dof, at) => {
      if (grades[cells[at]] > best[dof]) [best[dof], this.ofDof[dof]] = [grades[cells[at]], ofCell[cells[at]]];
    });
    this.sources.forEach((dof, at) => this.climb(dof, ofCell[cells[at]], (anchor) => this.steps.push(at, anchor)));
  }

  /** Visits the anchors whose entries add to an unknown, from its own outwards up to but not including `last`. */
  private climb(dof: number, last: number, visit: (anchor: number) => void): void {
    if (this.unit[dof] === 0) return;
    for (let anchor = this.ofDof[dof]; anchor !== last; anchor = this.above.get(anchor) as number) visit(anchor);
  }

  private withoutAnchors(x: Float64Array): Float64Array {
    for (const anchor of this.above.keys()) x[anchor] = 0;
    return x;
  }

  /** T x. */
  absolute(x: Float64Array): Float64Array {
    const u = this.withoutAnchors(x.slice());
    for (let dof = 0; dof < u.length; dof++) this.climb(dof, NONE, (anchor) => (u[dof] += x[anchor]));
    return u;
  }

  /** Tᵀb, for a load. */
  tested(b: Float64Array): Float64Array {
    const y = this.withoutAnchors(b.slice());
    for (let dof = 0; dof < b.length; dof++) this.climb(dof, NONE, (anchor) => (y[anchor] += b[dof]));
    return y;
  }

  /** The x that has the given values at the fixed unknowns, and is 0 at the others. */
  lifted(values: Float64Array): Float64Array {
    return values.map((value, dof) => {
      if (!this.fixed[dof]) return 0;
      const anchor = this.above.get(dof) ?? this.ofDof[dof];
      if (anchor === NONE) return value;
      const gap = value - this.unit[dof] * values[anchor];
      // The rounding of an interpolated constant would drive a current.
      return Math.abs(gap) < 1e-12 * Math.abs(values[anchor]) ? 0 : gap;
    });
  }

  /** φ less the level of each cell's body, as a function of `apart`. */
  split(x: Float64Array): Float64Array {
    const { sources, steps } = this;
    const [plain, local] = [this.withoutAnchors(x.slice()), new Float64Array(sources.length)];
    for (let at = 0; at < sources.length; at++) local[at] = plain[sources[at]];
    for (let k = 0; k < steps.length; k += 2) local[steps[k]] += x[steps[k + 1]];
    return local;
  }

  /** The transpose of `split`. */
  join(local: Float64Array): Float64Array {
    const { sources, steps } = this;
    const y = new Float64Array(this.unit.length);
    for (let at = 0; at < sources.length; at++) y[sources[at]] += local[at];
    this.withoutAnchors(y);
    for (let k = 0; k < steps.length; k += 2) y[steps[k + 1]] += local[steps[k]];
    return y;
  }

  /** The largest entry of x in each body, and in what lies outside them all. */
  peaks(x: Float64Array): number[] {
    const peaks = new Map([NONE, ...this.above.keys()].map((anchor) => [anchor, 0]));
    x.forEach((value, dof) => {
      const body = this.above.get(dof) ?? this.ofDof[dof];
      if (Math.abs(value) > (peaks.get(body) as number)) peaks.set(body, Math.abs(value));
    });
    return [...peaks.values()];
  }
}
