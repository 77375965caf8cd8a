import type { Shape } from '../../geometry/shape.js';
import { type Mesh, type MeshGroup, pointAt } from '../../mesh/mesh.js';
import { cellField } from '../../problem/cell-field.js';
import { type Field, valuesOf } from '../../problem/field.js';
import { ZERO } from '../fields.js';

/** The labels of cells that are not those of materials. Material k has the label `FIRST_MATERIAL + k`. */
export const [VACUUM, METAL, MIXED, FIRST_MATERIAL] = [0, 1, 2, 3];

/** A model on a mesh. The surface of each conductor is a facet group, or a part of `domain`, of the conductor's name. */
export interface Layout {
  readonly mesh: Mesh;
  /** To be embedded in the mesh. */
  readonly domain?: Shape;
  /** What fills each cell. */
  readonly labels: Int32Array;
  /** The label at a point of a `MIXED` cell, which the edge of a material cuts. */
  labelAt(point: Float64Array, cell: number): number;
  /** The facets that are a material's surface. It is asked only about those with a surface charge. */
  surfaceOf(material: number): number[];
  /** The name of the boundary beyond which all space goes on, if the model fills it. */
  readonly rim?: string;
  /** The name of the boundary in its ground plane. */
  readonly ground?: string;
  readonly warnings: readonly string[];
}

/** The group of a dimension with this name or, failing that, this Gmsh number. */
export function groupNamed({ groups }: Mesh, name: string, dimension: number): MeshGroup | undefined {
  const fitting = groups.filter((group) => group.dimension === dimension);
  return fitting.find((group) => group.name === name) ?? fitting.find(({ tag }) => `${tag}` === name);
}

/** The field that takes its values from what fills each place. */
export function filledField(layout: Layout, vacuum: Field, materials: readonly Field[], metal = vacuum): Field {
  const { mesh, labels } = layout;
  const fields = [vacuum, metal, vacuum, ...materials];
  const mixed: Field = {
    evaluate({ dimension, points, cellOf }, out) {
      for (let q = 0; q < out.length; q++) {
        const point = pointAt(points, q, dimension);
        const field = fields[layout.labelAt(point, cellOf?.(q) ?? 0)];
        out[q] = field.constant ?? valuesOf(field, { dimension, points: point })[0];
      }
    },
  };
  const used = new Set(labels);
  const isUniform = fields.every(({ constant }) => constant !== undefined && constant === vacuum.constant);
  const byLabel = fields.with(MIXED, isUniform ? vacuum : mixed);
  return cellField(
    mesh,
    labels,
    byLabel.map((field, label) => (used.has(label) ? field : byLabel[labels[0]])),
  );
}

/** The same for tensors, each one field or d × d by rows, and symmetric. */
export function filledTensor(layout: Layout, vacuum: Field, materials: readonly (readonly Field[])[]): Field[] {
  const d = materials.some(({ length }) => length > 1) ? layout.mesh.dimension : 1;
  const entries: Field[] = [];
  for (let at = 0; at < d * d; at++) {
    const [i, j] = [Math.floor(at / d), at % d];
    const entryOf = (tensor: readonly Field[]): Field => (tensor.length > 1 ? tensor[at] : i === j ? tensor[0] : ZERO);
    entries.push(j < i ? entries[j * d + i] : filledField(layout, entryOf([vacuum]), materials.map(entryOf)));
  }
  return entries;
}
