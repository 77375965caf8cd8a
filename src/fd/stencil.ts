// The integration method: each node owns the box that reaches half way to its neighbours, and the flux out of that box
// balances the source in it. This gives the five- and seven-point stars, Neumann sides and the axis, to second order.
import { formatPoint, InputError } from '../errors.js';
import { type Field, type Sample, valuesOf } from '../problem/field.js';
import { pick } from '../problem/places.js';
import type { PointSource } from '../problem/problem.js';
import { cellAt, cellCentres, cellIndices, contains, coordinateAt, cornerOffsets, cornerWeight } from './grid.js';
import { type Grid, hasAxis, locate, nodePoints, type Side } from './grid.js';

/** Data are read this many cells away from a node, within each cell, so that a jump along a grid line is kept. */
const NUDGE = 1e-8;

/** 2πr at an index along the radius of a body of revolution, and otherwise 1. */
const sweptAt = (grid: Grid, axis: number, index: number): number =>
  grid.axisymmetric && axis === 0 ? 2 * Math.PI * coordinateAt(grid, 0, index) : 1;

/**
 * For one corner of some cells: its nodes, and the measure of the part of each cell that is nearest to it. With an axis
 * `across`, it is the area of that part's section at the place `at` along the axis, from 0 to 1.
 */
function cornerShares(grid: Grid, cells: Int32Array, corner: number, across = -1, at = 0): [Int32Array, Float64Array] {
  const nodes = new Int32Array(cells.length).fill(cornerOffsets(grid)[corner]);
  const shares = new Float64Array(cells.length).fill(1);
  cellIndices(grid).forEach((indices, k) => {
    const [offset, width] = k === across ? [at, 1] : [(corner >> k) & 1 ? 0.75 : 0.25, grid.spacing[k] / 2];
    const factors = new Float64Array(grid.cells[k]).map((_, i) => width * sweptAt(grid, k, i + offset));
    const stride = grid.strides[k];
    for (let q = 0; q < cells.length; q++) {
      nodes[q] += stride * indices[cells[q]];
      shares[q] *= factors[indices[cells[q]]];
    }
  });
  return [nodes, shares];
}

const allCells = (grid: Grid): Int32Array => cellIndices(grid)[0].map((_, cell) => cell);

/** κ at the centre of every cell, which is the staggered grid, for each axis. */
export function staggered(grid: Grid, diffusion: readonly Field[]): Float64Array[] {
  const d = grid.dimension;
  const sample = { dimension: d, points: cellCentres(grid), cellOf: (cell: number) => cell };
  const entries = diffusion.map((field) => valuesOf(field, sample));
  if (entries.some((values, k) => k % (d + 1) !== 0 && values.some((value) => value !== 0))) {
    const reason = 'Finite differences take a scalar or a diagonal matrix. For a full one, use finite elements.';
    throw new InputError(reason, { key: ['diffusion'] });
  }
  return grid.cells.map((_, k) => entries[k * (d + 1)] ?? entries[0]);
}

/** Entry `axis * size + node` is the conductance from a node to the next along the axis: Σ κ · area / h over its cells. */
export function linksOf(grid: Grid, kappa: readonly Float64Array[] | number): Float64Array {
  const links = new Float64Array(grid.dimension * grid.size);
  const cells = allCells(grid);
  grid.spacing.forEach((h, axis) => {
    const values = typeof kappa === 'number' ? new Float64Array(cells.length).fill(kappa) : kappa[axis];
    const along = links.subarray(axis * grid.size);
    for (let corner = 0; corner < 2 ** grid.dimension; corner++) {
      if ((corner >> axis) & 1) continue;
      const [nodes, areas] = cornerShares(grid, cells, corner, axis, 0.5);
      for (let cell = 0; cell < cells.length; cell++) along[nodes[cell]] += (values[cell] * areas[cell]) / h;
    }
  });
  return links;
}

const normalsOf = ({ dimension: d }: Grid, { axis, end }: Side, count: number): Float64Array =>
  new Float64Array(count * d).map((_, at) => (at % d === axis ? 2 * end - 1 : 0));

/** The nodes of a side, or all, as places to read data at. */
export function nodeSample(grid: Grid, side?: Side): Sample {
  const { dimension } = grid;
  return {
    dimension,
    points: side ? pick(nodePoints(grid), Array.from(side.nodes), dimension) : nodePoints(grid).slice(),
    normals: side && normalsOf(grid, side, side.nodes.length),
    cellOf: (q) => cellAt(grid, side ? side.nodes[q] : q),
  };
}

/** Moves points on the axis to the middle of their boxes, since terms such as (∂u/∂r) / r have no value on it. */
function offAxis(grid: Grid, sample: Sample): Sample {
  const { points } = sample;
  if (hasAxis(grid))
    for (let at = 0; at < points.length; at += 2) points[at] = Math.max(points[at], grid.spacing[0] / 4);
  return sample;
}

/** For each node, the integral of a field over its box, or over the box's face on a side, by its value at the node. */
export function lump(grid: Grid, field: Field, side?: Side): Float64Array {
  const d = grid.dimension;
  const totals = new Float64Array(grid.size);
  if (field.constant === 0) return totals;
  // A field that is singular at a node is refused here, where the nudge would give it a huge value.
  if (field.constant === undefined) valuesOf(field, offAxis(grid, nodeSample(grid, side)));
  const isAtSide = ({ axis, end }: Side, cell: number): boolean =>
    cellIndices(grid)[axis][cell] === end * (grid.cells[axis] - 1);
  const cells = side ? allCells(grid).filter((cell) => isAtSide(side, cell)) : allCells(grid);
  const [all, points] = [nodePoints(grid), new Float64Array(cells.length * d)];
  const sample = {
    dimension: d,
    points,
    normals: side && normalsOf(grid, side, cells.length),
    cellOf: (q: number) => cells[q],
  };
  const values = new Float64Array(cells.length).fill(field.constant ?? 0);
  for (let corner = 0; corner < 2 ** d; corner++) {
    if (side && ((corner >> side.axis) & 1) !== side.end) continue;
    const [nodes, shares] = cornerShares(grid, cells, corner, side?.axis, side?.end);
    if (field.constant === undefined) {
      grid.spacing.forEach((h, k) => {
        const nudge = ((corner >> k) & 1 ? -NUDGE : NUDGE) * h;
        for (let q = 0; q < nodes.length; q++) points[q * d + k] = all[nodes[q] * d + k] + nudge;
      });
      field.evaluate(offAxis(grid, sample), values);
    }
    for (let q = 0; q < nodes.length; q++) totals[nodes[q]] += values[q] * shares[q];
  }
  return totals;
}

/** Shares each point source among the corners of its cell, which keeps its strength and its centre. */
export function spread(grid: Grid, sources: readonly PointSource[], load: Float64Array): Float64Array {
  const local = new Float64Array(grid.dimension);
  sources.forEach((source, index) => {
    const { at, strength } = source ?? {};
    const key = ['pointSources', index];
    if (at?.length !== grid.dimension || !Number.isFinite(strength))
      throw new InputError(`Expected { at, strength }, with ${grid.dimension} coordinates and a finite number.`, {
        key,
      });
    if (!contains(grid, at)) throw new InputError(`The point ${formatPoint(at)} lies outside the box.`, { key });
    const first = locate(grid, at, local);
    cornerOffsets(grid).forEach((offset, corner) => (load[first + offset] += strength * cornerWeight(corner, local)));
  });
  return load;
}
