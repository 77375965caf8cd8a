// Warnings of data and shapes that the cells are too large for.
import type { Region } from '../../assembly/region.js';
import { formatPoint } from '../../errors.js';
import { dot } from '../../linalg/vector.js';
import { cellCentres } from '../../mesh/cell-map.js';
import { cellCount, cellVertices, pointAt } from '../../mesh/mesh.js';
import { type Field, valuesOf } from '../../problem/field.js';
import { thinWireWarning, varyingData } from '../resolution.js';
import type { Formulation } from './formulation.js';
import { MIXED } from './layout.js';
import { forEachPatch, sampleOf } from './quadrature.js';

/** The share of a datum's integral by which two Gauss rules may differ. */
const ROUGH = 1e-3;
/** A cell may reach out to this many times the radius of a wire that it borders on. */
const WIDEST = 10;

function roughness({ problem, layout }: Formulation, region: Region, field: Field, name: string): string[] {
  const gaps = new Float64Array(cellCount(region.mesh));
  let gross = 0;
  // Rules that differ by one point make almost the same error at a jump along a diagonal.
  for (const extra of [0, 2]) {
    forEachPatch(
      region,
      problem.element,
      (patch) => {
        const values = valuesOf(field, sampleOf(region, patch));
        gaps[patch.cell] += (extra ? 1 : -1) * dot(values, patch.weights);
        gross += dot(values.map(Math.abs), patch.weights) / 2;
      },
      (host) => layout.labels[host] !== MIXED,
      extra,
    );
  }
  const sizes = gaps.map(Math.abs);
  if (!(sizes.reduce((a, b) => a + b) > ROUGH * gross)) return [];
  const worst = sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)));
  const place = formatPoint(pointAt(cellCentres(region.mesh), worst, region.mesh.dimension));
  return [
    `The cells near ${place} do not resolve the formula for the ${name}, so results may be far off. Choose smaller cells, or give any jump or narrow peak a material with a shape of its own.`,
  ];
}

/** The potential about a wire along the axis goes as ln r. A generated mesh allows for that. */
function thinWires({ mesh, sides }: Region): string[] {
  const found = sides.find(({ cell, mapped: { points, normals } }) => {
    const radii = points.filter((_, at) => at % 2 === 0);
    const reach = Math.max(...Array.from(cellVertices(mesh, cell), (vertex) => mesh.points[2 * vertex]));
    return radii.every((r, q) => normals[2 * q] < -0.9 && r > 1e-9 * reach && WIDEST * r < reach);
  });
  return found ? [thinWireWarning(pointAt(found.mapped.points, 0, 2))] : [];
}

export function resolutionWarnings(formulation: Formulation, region: Region): string[] {
  const { model, chargeDensity, permittivity } = formulation;
  const varies = varyingData(model);
  return [
    ...(varies.chargeDensity ? roughness(formulation, region, chargeDensity, 'density') : []),
    ...(varies.permittivity ? roughness(formulation, region, permittivity[0], 'material') : []),
    ...(model.mesh && model.coordinates === 'axisymmetric' ? thinWires(region) : []),
  ];
}
