import type { Shape, Vector } from '../geometry/shape.js';
import { along, minus, separation } from '../geometry/vector.js';
import { cellSize } from '../mesh/cell-map.js';
import { cellsNear } from '../mesh/locate.js';
import { type Mesh, pointAt } from '../mesh/mesh.js';
import { type Equation, mapEquation } from '../problem/equation.js';
import { type Field, FINITE, POSITIVE, type Range, valuesOf } from '../problem/field.js';

/** Σ cₖ Tₖ(ξ) through values at the Chebyshev points, for ξ < −1. The series stops where its terms are least. */
function extrapolate(values: Float64Array, xi: number): number {
  const m = values.length;
  const terms = Array.from({ length: m }, (_, k) => {
    const sum = values.reduce((total, value, j) => total + value * Math.cos((k * Math.PI * (j + 0.5)) / m), 0);
    return ((k === 0 ? 1 : 2) / m) * sum * (-1) ** k * Math.cosh(k * Math.acosh(-xi));
  });
  const tails = terms.slice(1, -1).map((term, k) => Math.abs(term) + Math.abs(terms[k + 2]));
  return terms.slice(0, tails.indexOf(Math.min(...tails)) + 2).reduce((a, b) => a + b);
}

/** A field's value at a point outside the domain, from its values along the line that enters at the closest point. */
function continued(field: Field, range: Range, domain: Shape, point: Vector, size: number, count: number): number {
  const foot = domain.closest(point, size);
  if (!foot) return NaN;
  const gap = separation(point, foot.point);
  const inward = gap > 1e-6 * size ? minus(foot.point, point).map((x) => x / gap) : foot.normal.map((x) => -x);
  for (let length = 2 * size; length > size / 100; length /= 2) {
    const line = Array.from({ length: count }, (_, j) =>
      along(foot.point, (length * (1 + Math.cos((Math.PI * (j + 0.5)) / count))) / 2, inward),
    );
    const values = valuesOf(field, { dimension: point.length, points: Float64Array.from(line.flat()) });
    if (!values.every(range.holds)) continue;
    const value = extrapolate(values, -1 - (2 * gap) / length);
    return range.holds(value) ? value : values[count - 1];
  }
  const atFoot = along(foot.point, 1e-9 * size, inward);
  return valuesOf(field, { dimension: point.length, points: Float64Array.from(atFoot) })[0];
}

/**
 * Active cells reach a little beyond the domain, where its data may not be defined. There, a value out of range is
 * replaced by one continued from inside. A value out of range in the domain itself stays, to be refused.
 */
export function extendEquation(equation: Equation, domain: Shape, mesh: Mesh, order: number): Equation {
  const extend = (field: Field, range: Range): Field => {
    if (field.constant !== undefined) return field;
    return {
      evaluate(sample, out) {
        field.evaluate(sample, out);
        for (let q = range.firstOutside(out); q >= 0; q = range.firstOutside(out, q + 1)) {
          const point = pointAt(sample.points, q, sample.dimension);
          const size = cellSize(mesh, cellsNear(mesh, point, 0)[0] ?? 0);
          if (domain.distance(point, size) > -1e-12 * size)
            out[q] = continued(field, range, domain, point, size, order + 4);
        }
      },
    };
  };
  return mapEquation(equation, (field, isScalarDiffusion) => extend(field, isScalarDiffusion ? POSITIVE : FINITE));
}
