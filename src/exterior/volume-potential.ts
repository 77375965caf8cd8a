// ∫ G f over a region, at points of its boundary: by Gauss points and the fast sum, mended for the cells nearby.
import { dataPoints, gaussGrid } from '../assembly/cell-batch.js';
import type { Region } from '../assembly/region.js';
import { bodyWeights } from '../assembly/sampling.js';
import { blockAt, type Space } from '../assembly/space.js';
import { along, distanceToBounds, minus } from '../geometry/vector.js';
import type { Charges, Kernel } from '../green/kernels.js';
import { freeSpacePotential } from '../green/potential.js';
import { CellMap, cellSize, mapCell } from '../mesh/cell-map.js';
import { cellsNear } from '../mesh/locate.js';
import { cellCount, cellVertices, type Mesh, pointAt } from '../mesh/mesh.js';
import { unmapCell } from '../mesh/unmap.js';
import { type Field, valuesOf } from '../problem/field.js';
import { concatenate } from '../problem/places.js';
import { referenceCell } from '../reference/cell.js';
import { Singularity } from './cone-rule.js';

/** A Gauss rule misses about this share of a cell's own potential at a point on the cell. */
const MISSED_ON_CELL = 0.01;

export interface VolumePotential {
  readonly values: Float64Array;
  /** About the share of the potential that is lost in cells that an embedded boundary cuts, which are not mended. */
  readonly doubt: number;
}

const grossOf = ({ strengths }: Charges): number => strengths.reduce((sum, strength) => sum + Math.abs(strength), 0);

function singularityOf(mesh: Mesh, cell: number, map: CellMap, target: Float64Array): Singularity {
  const d = mesh.dimension;
  const offset = minus(target, map.points);
  const guess = offset.reduce<number[]>(
    (r, x, j) =>
      along(
        r,
        x,
        r.map((_, i) => map.inverses[i * d + j]),
      ),
    [...map.cell.centre],
  );
  const reference = map.step === 0 ? guess : Array.from(unmapCell(mesh, cell, target));
  return new Singularity(map.cell.shape, reference.every(Number.isFinite) ? reference : guess, map.jacobians);
}

function cornerBounds(mesh: Mesh, cell: number): { min: number[]; max: number[] } {
  const d = mesh.dimension;
  const axes = Array.from({ length: d }, (_, k) => Array.from(cellVertices(mesh, cell), (v) => mesh.points[v * d + k]));
  return { min: axes.map((xs) => Math.min(...xs)), max: axes.map((xs) => Math.max(...xs)) };
}

export function volumePotential(
  region: Region,
  space: Space,
  kernel: Kernel,
  source: Field,
  targets: Float64Array,
): VolumePotential {
  const { mesh } = region;
  const d = mesh.dimension;
  if (source.constant === 0) return { values: new Float64Array(targets.length / d), doubt: 0 };
  const chargesAt = (cell: number, points: Float64Array, weights: Float64Array): Charges => {
    const [strengths, body] = [
      valuesOf(source, { dimension: d, points, cellOf: () => cell }),
      bodyWeights(region, { points, weights }),
    ];
    for (let q = 0; q < strengths.length; q++) strengths[q] *= body[q];
    return { points, strengths };
  };
  const chargesIn = (cell: number, map: CellMap, reference: Float64Array): Charges => {
    const weights = reference.slice();
    for (let q = 0; q < weights.length; q++) weights[q] *= map.volume(q);
    return chargesAt(cell, map.points.slice(), weights);
  };
  const { whole, volumes } = region.quadrature();
  const cells = space.blocks.flatMap((block) => {
    const rule = gaussGrid(block.basis.shape, dataPoints(block));
    const map = new CellMap(mesh, block.cells, rule.points);
    return Array.from({ length: block.count }, (_, c) => block.first + c).map((cell) =>
      whole[cell]
        ? chargesIn(cell, map.moveTo(cell), rule.weights)
        : chargesAt(cell, new Float64Array(), new Float64Array()),
    );
  });
  const cut = volumes.map(({ cell, points, weights }) => chargesAt(cell, points, weights));
  const charged = [...cells, ...cut].filter((charges) => grossOf(charges) > 0);
  const total = charged.reduce((sum, charges) => sum + grossOf(charges), 0);

  // The error that the elements themselves would make in a solution as smooth as the domain is wide.
  const across = cellCount(mesh) ** (1 / d);
  const tolerance = Math.min(Math.max((2 * across) ** -(space.order + 1), d === 2 ? 1e-13 : 1e-8), 1e-5);
  const all = {
    points: concatenate(charged.map(({ points }) => points)),
    strengths: concatenate(charged.map(({ strengths }) => strengths)),
  };
  const values = freeSpacePotential(kernel, all, targets, tolerance);

  /** The potential of some charge on its own cell, as a share of that of all charge. */
  const shareOf = (charges: Charges): number => (total > 0 ? (grossOf(charges) / total) * across ** (d - 2) : 0);
  // The error of n Gauss points falls like ρ⁻²ⁿ for the kernel alone, and more slowly with the source.
  const reaches = cells.map((charges, cell) => {
    const excess = Math.log((MISSED_ON_CELL * shareOf(charges)) / tolerance);
    return excess > 0 ? (cellSize(mesh, cell) / 2) * Math.sinh(excess / (1.5 * dataPoints(blockAt(space, cell)))) : 0;
  });
  const farthest = reaches.reduce((a, b) => Math.max(a, b));
  const nearby = cells.map((): number[] => []);
  for (let i = 0; i < values.length && farthest > 0; i++) {
    for (const cell of cellsNear(mesh, pointAt(targets, i, d), farthest)) if (reaches[cell] > 0) nearby[cell].push(i);
  }
  nearby.forEach((list, cell) => {
    if (list.length === 0) return;
    const { basis, cells: block } = blockAt(space, cell);
    const [middle, bounds] = [
      mapCell(mesh, cell, Float64Array.from(referenceCell(basis.shape).centre)),
      cornerBounds(mesh, cell),
    ];
    const digits = Math.log10(shareOf(cells[cell]) / tolerance);
    for (const i of list) {
      const target = pointAt(targets, i, d);
      if (!block.curved && distanceToBounds(target, bounds) > reaches[cell]) continue;
      const singularity = singularityOf(mesh, cell, middle, target);
      if (singularity.distance > reaches[cell]) continue;
      const { points, weights } = singularity.rule(digits, basis.order);
      values[i] +=
        kernel.sum(targets, i, chargesIn(cell, mapCell(mesh, cell, points), weights)) -
        kernel.sum(targets, i, cells[cell]);
    }
  });
  const missed = cut.reduce((most, charges) => Math.max(most, MISSED_ON_CELL * shareOf(charges)), 0);
  return { values, doubt: missed > tolerance ? missed : 0 };
}
