import { expect, test } from 'vitest';
import { AngularGrid, differentiate } from '../../src/fourier/angular-grid.js';
import { fourierTransform } from '../../src/fourier/fft.js';

const gap = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));

test.each([1, 2, 3, 4, 7, 8, 12, 31, 64, 97, 250])('the transform of length %i is the defining sum', (n) => {
  const input = new Float64Array(2 * n).map((_, at) => Math.sin(1 + at * at));
  const sums = new Float64Array(2 * n);
  for (let k = 0; k < n; k++) {
    for (let j = 0; j < n; j++) {
      const angle = (-2 * Math.PI * ((j * k) % n)) / n;
      sums[2 * k] += input[2 * j] * Math.cos(angle) - input[2 * j + 1] * Math.sin(angle);
      sums[2 * k + 1] += input[2 * j] * Math.sin(angle) + input[2 * j + 1] * Math.cos(angle);
    }
  }
  const out = new Float64Array(2 * n);
  fourierTransform(n)(out, input);
  expect(gap(out, sums)).toBeLessThan(1e-14 * n);
});

test.each([7, 8, 20])('%i angles give the series of three rings, and their derivatives', (count) => {
  const grid = new AngularGrid(count, 7);
  const onRings = (f) =>
    new Float64Array(3 * count).map((_, at) => f(1 + Math.floor(at / count), (2 * Math.PI * at) / count));
  const series = grid.analyse(onRings((k, theta) => k + Math.cos(k * theta) - 2 * Math.sin(theta)));
  expect(gap(series.subarray(14), [3, 0, -Math.SQRT2, 0, 0, Math.SQRT1_2, 0])).toBeLessThan(1e-14);
  const slopes = onRings((k, theta) => -k * Math.sin(k * theta) - 2 * Math.cos(theta));
  expect(gap(grid.synthesise(differentiate(series, 7)), slopes)).toBeLessThan(1e-13);
});
