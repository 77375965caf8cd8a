import { type CellShape, referenceCell } from '../reference/cell.js';
import { cellLattice } from '../reference/lattice.js';

/** How a file format numbers the evenly spaced nodes of a cell: vertices, edges, faces, and then the interior. */
export interface NodeOrder {
  /** The edges and then the faces of each shape. Each is a word of vertex digits, in the direction its nodes run. */
  readonly entities: Record<CellShape, string>;
  /** Whether quadrilaterals and hexahedra are filled row by row. Otherwise, like simplices, they hold a smaller cell. */
  readonly rows: boolean;
}

function interior(format: NodeOrder, shape: CellShape, order: number): number[][] {
  const { simplex, dimension } = referenceCell(shape);
  const inner = order - (simplex ? dimension + 1 : 2);
  if (inner < 0) return [];
  const inRows = dimension === 1 || (format.rows && !simplex);
  return (inRows ? cellLattice(shape, inner) : orderedLattice(format, shape, inner)).map((point) =>
    point.map((i) => i + 1),
  );
}

/** The points of `cellLattice`, in the order in which a format lists them. */
export function orderedLattice(format: NodeOrder, shape: CellShape, order: number): number[][] {
  const corners = referenceCell(shape).vertices.map((vertex) => vertex.map((r) => (r + 1) / 2));
  if (order === 0) return [corners[0]];
  const onEntities = (format.entities[shape].match(/\d+/g) ?? []).flatMap((word) => {
    const [origin, ...others] = [...word].map((digit) => corners[Number(digit)]);
    const ends = [others[0], others[others.length - 1]];
    const entityShape = (['interval', 'triangle', 'quadrilateral'] as const)[word.length - 2];
    return interior(format, entityShape, order).map((steps) =>
      origin.map((bit, k) => steps.reduce((i, step, a) => i + step * (ends[a][k] - bit), bit * order)),
    );
  });
  return [
    ...corners.map((corner) => corner.map((bit) => bit * order)),
    ...onEntities,
    ...interior(format, shape, order),
  ];
}

/** Lattice points as reference coordinates, interleaved. */
export const latticeCoordinates = (points: number[][], order: number): Float64Array =>
  Float64Array.from(points.flat(), (i) => (2 * i) / order - 1);
