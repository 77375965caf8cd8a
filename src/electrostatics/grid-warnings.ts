// Warnings of conductors and charges that a grid does not hold as they were given.
import type { BoxEquations } from '../fd/box-equations.js';
import { cellCentres, hasAxis } from '../fd/grid.js';
import { lump } from '../fd/stencil.js';
import { sum } from '../linalg/vector.js';
import { valuesOf } from '../problem/field.js';
import type { Model } from './model.js';
import { thinWireWarning, varyingData } from './resolution.js';

/** The share of the charge by which its sums over the nodes and over the cells may differ. */
const ROUGH = 0.05;

function cutOff({ electrodes, sides, owners }: BoxEquations): string[] {
  return electrodes.flatMap(({ name, shape }, k) => {
    const side = shape && sides.find(({ opening, nodes }) => opening && nodes.some((node) => owners[node] === k));
    return side
      ? `The conductor "${name}" reaches the open side "${side.name}", and is cut off there. Enlarge the box.`
      : [];
  });
}

function roughCharge({ grid, resolved }: BoxEquations): string[] {
  const { source } = resolved.equation;
  const [points, volume] = [cellCentres(grid), grid.spacing.reduce((a, b) => a * b)];
  const inCells = valuesOf(source, { dimension: grid.dimension, points, cellOf: (cell) => cell }).map(
    (density, cell) => density * volume * (grid.axisymmetric ? 2 * Math.PI * points[2 * cell] : 1),
  );
  const [first, second] = [inCells, lump(grid, source)].map((charges) => sum(charges.map(Math.abs)));
  if (!(Math.abs(first - second) > ROUGH * Math.max(first, second))) return [];
  return ['The grid does not resolve the charge density, so results may be far off. Use more cells.'];
}

export function gridWarnings(model: Model, box: BoxEquations): string[] {
  const { grid, sides } = box;
  const isHollow = grid.axisymmetric && !hasAxis(grid) && grid.min[0] < grid.spacing[0] / 2;
  const hasWire = isHollow && sides.some(({ name, isMetal, held }) => name === 'xmin' && (isMetal || held.includes(1)));
  return [
    ...cutOff(box),
    ...(varyingData(model).chargeDensity ? roughCharge(box) : []),
    ...(hasWire ? [thinWireWarning(grid.min)] : []),
  ];
}
