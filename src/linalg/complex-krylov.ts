import { complex, type Complex, mapParts, scale } from './complex.js';
import { scaled } from './vector.js';

export type ComplexVector = Complex<Float64Array>;

/** Σ weight · x̄ y. */
function inner(x: ComplexVector, y: ComplexVector, weights: Float64Array): Complex {
  let [re, im] = [0, 0];
  for (let i = 0; i < weights.length; i++) {
    re += weights[i] * (x.re[i] * y.re[i] + x.im[i] * y.im[i]);
    im += weights[i] * (x.re[i] * y.im[i] - x.im[i] * y.re[i]);
  }
  return complex(re, im);
}

/** y += alpha·x. */
export function addMultiple(y: ComplexVector, { re, im }: Complex, x: ComplexVector): void {
  for (let i = 0; i < y.re.length; i++) {
    y.re[i] += re * x.re[i] - im * x.im[i];
    y.im[i] += re * x.im[i] + im * x.re[i];
  }
}

export interface ComplexIteration {
  apply(x: ComplexVector): ComplexVector;
  /** It may vary from call to call, and must return arrays of its own. */
  precondition(r: ComplexVector): Promise<ComplexVector>;
  /** Of the squares in the residual's norm. */
  readonly weights: Float64Array;
}

/** The generalised conjugate residual method: the iterates of GMRES, with no restart. `reduction` is that reached. */
export async function conjugateResiduals(
  { apply, precondition, weights }: ComplexIteration,
  b: ComplexVector,
  tolerance: number,
  maxIterations: number,
): Promise<{ x: ComplexVector; iterations: number; reduction: number }> {
  const norm = (v: ComplexVector): number => Math.sqrt(inner(v, v, weights).re);
  const [x, r, start] = [
    mapParts(b, ({ length }) => new Float64Array(length)),
    mapParts(b, (part) => part.slice()),
    norm(b),
  ];
  const past: { direction: ComplexVector; image: ComplexVector }[] = [];
  let reduction = start && 1;
  while (reduction > tolerance && past.length < maxIterations) {
    const direction = await precondition(r);
    const image = apply(direction);
    for (const earlier of past) {
      const share = scale(-1, inner(earlier.image, image, weights));
      addMultiple(image, share, earlier.image);
      addMultiple(direction, share, earlier.direction);
    }
    const length = norm(image);
    if (!(length > 0)) break;
    const [unitDirection, unitImage] = [direction, image].map((v) => mapParts(v, (part) => scaled(1 / length, part)));
    past.push({ direction: unitDirection, image: unitImage });
    const alpha = inner(unitImage, r, weights);
    addMultiple(x, alpha, unitDirection);
    addMultiple(r, scale(-1, alpha), unitImage);
    reduction = norm(r) / start;
  }
  return { x, iterations: past.length, reduction };
}
