// The quadrature points of the cells that hold nonlinear materials, as the sites of Newton's method.
import { CellBatch, dataPoints, gaussGrid } from '../../assembly/cell-batch.js';
import { createEvaluator, scatterBatch } from '../../assembly/evaluator.js';
import type { CellPoints, Region } from '../../assembly/region.js';
import { bodyWeights, sampleCells } from '../../assembly/sampling.js';
import { blockAt, type Space, type SpaceBlock } from '../../assembly/space.js';
import { inverse, product, transpose } from '../../linalg/row-major.js';
import { withScratch } from '../../linalg/scratch.js';
import { perObject } from '../../memo.js';
import { cellCount, pointAt } from '../../mesh/mesh.js';
import { concatenate, pick } from '../../problem/places.js';
import { createBasis, lagrange } from '../../reference/element.js';
import { FIRST_MATERIAL, type Layout, MIXED } from '../elements/layout.js';
import type { EnergyLaw } from './law.js';
import type { Sites } from './medium.js';

/** The rule by which assembly integrates a coefficient that varies. */
export const ruleOf = perObject((block: SpaceBlock) => gaussGrid(block.basis.shape, dataPoints(block)));

/** The matrix that takes values at a block's quadrature points to those of their L² projection at the Lagrange nodes. */
const projectionOf = perObject((block: SpaceBlock) => {
  const basis = createBasis(block.basis.shape, lagrange(block.basis.orders));
  const { points, weights } = ruleOf(block);
  const { values } = basis.tabulate(points);
  const tests = transpose(
    values.map((value, at) => value * weights[Math.floor(at / basis.size)]),
    basis.size,
  );
  return { basis, matrix: product(inverse(product(tests, values, weights.length), basis.size), tests, basis.size) };
});

export class CellSites implements Sites {
  readonly dimension: number;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly runs: Sites['runs'];
  /** 1 for each cell that has a site. */
  readonly holds: Uint8Array;
  /** The site at each quadrature point of those cells, or −1. */
  private readonly slots = new Map<number, Int32Array>();

  constructor(
    layout: Layout,
    region: Region,
    private readonly space: Space,
    laws: readonly (EnergyLaw | undefined)[],
  ) {
    const d = (this.dimension = space.mesh.dimension);
    const count = cellCount(region.mesh);
    const labelOf = (cell: number): number => layout.labels[region.parent(cell)];
    this.holds = new Uint8Array(cellCount(space.mesh)).map((_, cell) =>
      Number(cell < count && (labelOf(cell) === MIXED || laws[labelOf(cell) - FIRST_MATERIAL] !== undefined)),
    );
    const [points, weights, cells]: ArrayLike<number>[][] = [[], [], []];
    sampleCells(space, new Float64Array(space.size), this.holds, ruleOf, (samples) => {
      points.push(samples.points.slice());
      weights.push(bodyWeights(region, samples).slice());
      cells.push(samples.cells.slice());
    });
    const [allPoints, allCells] = [concatenate(points), concatenate(cells)];
    const members = laws.map((): number[] => []);
    allCells.forEach((cell, q) => {
      const label =
        labelOf(cell) === MIXED ? layout.labelAt(pointAt(allPoints, q, d), region.parent(cell)) : labelOf(cell);
      if (laws[label - FIRST_MATERIAL]) members[label - FIRST_MATERIAL].push(q);
    });
    const order = members.flat();
    this.points = pick(allPoints, order, d);
    this.weights = pick(concatenate(weights), order, 1);
    let end = 0;
    this.runs = laws.flatMap((law, k) =>
      law && members[k].length > 0 ? { law, start: end, end: (end += members[k].length) } : [],
    );

    const slots = new Int32Array(allCells.length).fill(-1);
    order.forEach((q, site) => (slots[q] = site));
    for (let q = 0; q < slots.length;) {
      const cell = allCells[q];
      const own = slots.subarray(q, (q += ruleOf(blockAt(space, cell)).weights.length));
      if (own.some((site) => site >= 0)) this.slots.set(cell, own);
      else this.holds[cell] = 0;
    }
  }

  /** The sites at a cell's quadrature points, with −1 for a point in a linear material. */
  of(cell: number): Int32Array | undefined {
    return this.slots.get(cell);
  }

  /** −∇u at the sites. */
  fields(u: Float64Array): Float64Array {
    const d = this.dimension;
    const fields = new Float64Array(this.points.length);
    sampleCells(this.space, u, this.holds, ruleOf, ({ cells, gradients }) => {
      for (let q = 0; q < cells.length;) {
        for (const site of this.of(cells[q]) as Int32Array) {
          for (let i = 0; site >= 0 && i < d; i++) fields[site * d + i] = -gradients[q * d + i];
          q++;
        }
      }
    });
    return fields;
  }

  /** ∫ p·∇v for every function v of the space: the load of the bound charge. */
  load(p: Float64Array): Float64Array {
    const { space, dimension: d, weights } = this;
    const load = new Float64Array(space.size);
    for (const block of space.blocks) {
      withScratch(() => {
        const batch = new CellBatch(space.mesh, block, ruleOf(block).points);
        const { width, count, inverses } = batch;
        const evaluator = createEvaluator(block.basis, ruleOf(block), width);
        for (let from = 0; from < block.count; from += width) {
          if (!this.holds.subarray(block.first + from, block.first + from + width).includes(1)) continue;
          const jets = evaluator.jets.fill(0);
          for (let c = 0, { cells } = batch.moveTo(from); c < cells; c++) {
            this.of(block.first + from + c)?.forEach((site, q) => {
              for (let k = 0, at = batch.jacobian(c, q) * d * d; site >= 0 && k < d; k++)
                for (let j = 0; j < d; j++)
                  jets[(k * count + q) * width + c] += weights[site] * inverses[at++] * p[site * d + j];
            });
          }
          evaluator.integrate(true, false);
          scatterBatch(block, from, evaluator, load);
        }
      });
    }
    return load;
  }

  /** A vector that is known at the sites, at other points of one cell, by its projection on the cell's polynomials. */
  between(vectors: Float64Array, { cell, reference }: CellPoints): Float64Array {
    const [d, slots] = [this.dimension, this.of(cell)];
    if (!slots) return new Float64Array(reference.length);
    const { basis, matrix } = projectionOf(blockAt(this.space, cell));
    const own = new Float64Array(slots.length * d).map(
      (_, at) => vectors[slots[Math.floor(at / d)] * d + (at % d)] ?? 0,
    );
    return product(basis.tabulate(reference).values, product(matrix, own, slots.length), basis.size);
  }
}
