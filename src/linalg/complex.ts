import { inverse, product } from './row-major.js';

/** A complex number, or the two parts of something else that is complex. */
export interface Complex<T = number> {
  readonly re: T;
  readonly im: T;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const plus = (a: Complex, b: Complex): Complex => complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex): Complex => complex(a.re - b.re, a.im - b.im);
export const times = (a: Complex, b: Complex): Complex => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const scale = (factor: number, { re, im }: Complex): Complex => complex(factor * re, factor * im);
export const conjugate = ({ re, im }: Complex): Complex => complex(re, -im);
export const magnitude = ({ re, im }: Complex): number => Math.hypot(re, im);
export const total = (terms: readonly Complex[]): Complex => terms.reduce(plus, complex(0));
export const over = (a: Complex, b: Complex): Complex => scale(magnitude(b) ** -2, times(a, conjugate(b)));

/** The root in the right half-plane, with each part to full relative accuracy. */
export function squareRoot(z: Complex): Complex {
  const large = Math.sqrt((magnitude(z) + Math.abs(z.re)) / 2);
  const small = large && Math.abs(z.im) / (2 * large);
  const sign = z.im < 0 ? -1 : 1;
  return z.re >= 0 ? complex(large, sign * small) : complex(small, sign * large);
}

/** Does the same to both parts. */
export const mapParts = <A, B>({ re, im }: Complex<A>, change: (part: A) => B): Complex<B> => ({
  re: change(re),
  im: change(im),
});

/** The two parts of a vector as a list of complex numbers. */
export const zipParts = ({ re, im }: Complex<ArrayLike<number>>): Complex[] =>
  Array.from(re, (part, k) => complex(part, im[k]));

/** The map b ↦ A⁻¹b for a small dense matrix, given by its columns. */
export function denseSolver(columns: readonly (readonly Complex[])[]): (b: readonly Complex[]) => Complex[] {
  const n = 2 * columns.length;
  if (n === 0) return () => [];
  const real = new Float64Array(n * n);
  columns.forEach((column, j) =>
    column.forEach(({ re, im }, i) => {
      real.set([re, -im], 2 * i * n + 2 * j);
      real.set([im, re], (2 * i + 1) * n + 2 * j);
    }),
  );
  const inverted = inverse(real, n);
  return (b) => {
    const x = product(inverted, Float64Array.from(b.flatMap(({ re, im }) => [re, im])), n);
    return b.map((_, i) => complex(x[2 * i], x[2 * i + 1]));
  };
}
