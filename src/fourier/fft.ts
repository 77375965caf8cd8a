import FFT from 'fft.js';

/** Writes Xₖ = Σⱼ xⱼ exp(−2πi jk/n) to `out`, which is not `input`. Real and imaginary parts are interleaved. */
export type Transform = (out: Float64Array, input: Float64Array) => void;

export const powerOfTwoFrom = (least: number): number => 2 ** Math.max(1, Math.ceil(Math.log2(least)));

/** The discrete Fourier transform of any length n, in O(n log n) work. */
export function fourierTransform(n: number): Transform {
  if (n !== powerOfTwoFrom(n)) return bluestein(n);
  const fft = new FFT(n);
  return (out, input) => fft.transform(out, input);
}

/** Since 2jk = j² + k² − (k − j)², X = w · ((w x) ∗ w̄) for the chirp wⱼ = exp(−πi j²/n): a convolution, padded. */
function bluestein(n: number): Transform {
  const size = powerOfTwoFrom(2 * n - 1);
  const fft = new FFT(size);
  const [chirp, kernel, padded, spectrum] = [n, size, size, size].map((length) => new Float64Array(2 * length));
  for (let j = 0, square = 0; j < n; square = (square + 2 * j + 1) % (2 * n), j++) {
    const mirror = (size - j) % size;
    chirp[2 * j] = Math.cos((Math.PI * square) / n);
    chirp[2 * j + 1] = -Math.sin((Math.PI * square) / n);
    padded[2 * j] = padded[2 * mirror] = chirp[2 * j] / size;
    padded[2 * j + 1] = padded[2 * mirror + 1] = -chirp[2 * j + 1] / size;
  }
  fft.transform(kernel, padded);
  // The inverse transform is the forward one between two conjugations.
  return (out, input) => {
    multiply(input, 1, chirp, padded, 1);
    fft.transform(spectrum, padded.fill(0, 2 * n));
    multiply(spectrum, 1, kernel, padded, -1);
    fft.transform(spectrum, padded);
    multiply(spectrum, -1, chirp, out, 1);
  };
}

/** out = a · b for each complex entry of b. A sign of −1 conjugates `a` or `out`. */
function multiply(a: Float64Array, aSign: number, b: Float64Array, out: Float64Array, outSign: number): void {
  for (let j = 0; j < b.length; j += 2) {
    const imaginary = aSign * a[j + 1];
    out[j] = a[j] * b[j] - imaginary * b[j + 1];
    out[j + 1] = outSign * (a[j] * b[j + 1] + imaginary * b[j]);
  }
}
