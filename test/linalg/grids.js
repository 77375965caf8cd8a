// Element matrices with the sparsity of condensed finite elements on a box of cells. Plain JavaScript, so that the
// tests' child processes can load it too.

function* lattice(counts) {
  const total = counts.reduce((a, b) => a * b, 1);
  for (let index = 0; index < total; index++) {
    let rest = index;
    yield counts.map((count) => {
      const digit = rest % count;
      rest = (rest - digit) / count;
      return digit;
    });
  }
}

/** The vertices, edges and faces of a cell's elements, as offsets in half cells. */
function cellElements(dimension, triangles) {
  // prettier-ignore
  if (triangles) return [[[0, 0], [2, 0], [2, 2], [1, 0], [2, 1], [1, 1]], [[0, 0], [2, 2], [0, 2], [1, 1], [1, 2], [0, 1]]];
  return [[...lattice(Array(dimension).fill(3))].filter((offset) => offset.some((x) => x !== 1))];
}

/**
 * Each element is the Laplacian of a complete graph with varying weights, so the sum is definite once the boundary is
 * left out. `skew(centre)` adds an antisymmetric part, `shift` is taken off the diagonal, and `warp` moves centres.
 */
export function gridMatrix(cells, order, options = {}) {
  const { triangles = false, free = false, skew = () => 0, shift = 0, warp = (x) => x } = options;
  const shapes = cellElements(cells.length, triangles);
  const weightOf = (point) =>
    triangles ? (order - 1) ** +point.some((x) => x % 2) : (order - 1) ** point.filter((x) => x % 2).length;
  const m = shapes[0].reduce((sum, offset) => sum + weightOf(offset), 0);
  const count = shapes.length * cells.reduce((a, b) => a * b, 1);
  const firstUnknown = new Int32Array(cells.reduce((a, b) => a * (2 * b + 1), 1)).fill(-1);
  const entityStarts = [0];
  const indices = new Int32Array(count * m).fill(-1);
  const values = new Float64Array(new SharedArrayBuffer(8 * count * m * m));
  const symmetric = new Uint8Array(count);
  const centres = new Float64Array(count * cells.length);
  let e = 0;
  for (const cell of lattice(cells)) {
    for (const shape of shapes) {
      let at = e * m;
      for (const offset of shape) {
        const weight = weightOf(offset);
        const point = offset.map((x, axis) => 2 * cell[axis] + x);
        if (weight > 0 && (free || point.every((x, axis) => x > 0 && x < 2 * cells[axis]))) {
          const key = point.reduce((sum, x, axis) => sum * (2 * cells[axis] + 1) + x, 0);
          if (firstUnknown[key] < 0) entityStarts.push((firstUnknown[key] = entityStarts.at(-1)) + weight);
          for (let i = 0; i < weight; i++) indices[at + i] = firstUnknown[key] + i;
        }
        at += weight;
      }
      const centre = cell.map(
        (x, axis) => (x + shape.reduce((sum, o) => sum + o[axis], 0) / shape.length / 2) / cells[axis],
      );
      centres.set(warp(centre), e * cells.length);
      const twist = skew(centre);
      symmetric[e] = +(twist === 0);
      for (let j = 0, start = e * m * m; j < m; j++) {
        values[start + j * (m + 1)] -= shift;
        for (let i = j + 1; i < m; i++) {
          const weight = (1 + ((7 * i + 3 * j + e) % 11) / 11) / m;
          values[start + j * (m + 1)] += weight;
          values[start + i * (m + 1)] += weight;
          values[start + i + j * m] = twist - weight;
          values[start + j + i * m] = twist === 0 ? NaN : -twist - weight;
        }
      }
      e++;
    }
  }
  return {
    size: entityStarts.at(-1),
    starts: new Int32Array(count + 1).map((_, element) => element * m),
    indices,
    values,
    valueStarts: new Float64Array(count).map((_, element) => element * m * m),
    symmetric,
    entityStarts: Int32Array.from(entityStarts),
    centres,
    dimension: cells.length,
  };
}
