// A series is the coefficients of 1, √2 cos θ, √2 sin θ, √2 cos 2θ, …, which are orthonormal in the mean over θ.
import type { Sample } from '../problem/field.js';
import { fourierTransform, type Transform } from './fft.js';

/** The length of a series: always odd, so that it can be differentiated. With even `modes`, u lacks the last sine. */
export const seriesWidth = (modes: number): number => 2 * Math.floor(modes / 2) + 1;

export const waveNumber = (index: number): number => (index + 1) >> 1;

/** Replaces each series of an array by its derivative in θ. */
export function differentiate(series: Float64Array, width: number): Float64Array {
  for (let row = 0; row < series.length; row += width) {
    series[row] = 0;
    for (let k = 1, at = row + 1; 2 * k < width; k++, at += 2) {
      const cosine = series[at];
      series[at] = k * series[at + 1];
      series[at + 1] = -k * cosine;
    }
  }
  return series;
}

/** Evenly spaced angles, and the transforms between values there and series. Arrays hold one ring after another. */
export class AngularGrid {
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
  private readonly transform: Transform;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(
    readonly count: number,
    readonly width: number,
  ) {
    const angles = new Float64Array(count).map((_, j) => (2 * Math.PI * j) / count);
    this.cosines = angles.map(Math.cos);
    this.sines = angles.map(Math.sin);
    this.transform = fourierTransform(count);
    this.input = new Float64Array(2 * count);
    this.output = new Float64Array(2 * count);
  }

  /** The Cartesian points of the rings with these radii. */
  rings(radii: ArrayLike<number>): Sample {
    const points = new Float64Array(2 * radii.length * this.count);
    for (let q = 0, at = 0; q < radii.length; q++) {
      for (let j = 0; j < this.count; j++) {
        points[at++] = radii[q] * this.cosines[j];
        points[at++] = radii[q] * this.sines[j];
      }
    }
    return { dimension: 2, points };
  }

  /** Series from values. Two real rings go through each complex transform. */
  analyse(
    values: Float64Array,
    series: Float64Array = this.room(values.length / this.count, this.width),
  ): Float64Array {
    const { count, width, input, output } = this;
    for (let from = 0, to = 0; from < values.length; from += 2 * count, to += 2 * width) {
      const paired = from + count < values.length;
      for (let j = 0; j < count; j++) {
        input[2 * j] = values[from + j];
        input[2 * j + 1] = paired ? values[from + count + j] : 0;
      }
      this.transform(output, input);
      series[to] = output[0] / count;
      if (paired) series[to + width] = output[1] / count;
      for (let k = 1; 2 * k < width; k++) {
        const mirror = 2 * (count - k);
        const scale = (2 * k === count ? 0.5 : 1) * (Math.SQRT1_2 / count);
        series[to + 2 * k - 1] = scale * (output[2 * k] + output[mirror]);
        series[to + 2 * k] = scale * (output[mirror + 1] - output[2 * k + 1]);
        if (!paired) continue;
        series[to + width + 2 * k - 1] = scale * (output[2 * k + 1] + output[mirror + 1]);
        series[to + width + 2 * k] = scale * (output[2 * k] - output[mirror]);
      }
    }
    return series;
  }

  /** Values from series. */
  synthesise(
    series: Float64Array,
    values: Float64Array = this.room(series.length / this.width, this.count),
  ): Float64Array {
    const { count, width, input, output } = this;
    for (let from = 0, to = 0; from < series.length; from += 2 * width, to += 2 * count) {
      const paired = from + width < series.length;
      input.fill(0);
      input[0] = series[from];
      input[1] = paired ? series[from + width] : 0;
      for (let k = 1; 2 * k < width; k++) {
        const cosine = Math.SQRT1_2 * series[from + 2 * k - 1];
        const sine = Math.SQRT1_2 * series[from + 2 * k];
        const nextCosine = paired ? Math.SQRT1_2 * series[from + width + 2 * k - 1] : 0;
        const nextSine = paired ? Math.SQRT1_2 * series[from + width + 2 * k] : 0;
        input[2 * k] += cosine - nextSine;
        input[2 * k + 1] += nextCosine + sine;
        input[2 * (count - k)] += cosine + nextSine;
        input[2 * (count - k) + 1] += nextCosine - sine;
      }
      this.transform(output, input);
      for (let j = 0; j < count; j++) values[to + j] = output[2 * j];
      if (paired) for (let j = 0; j < count; j++) values[to + count + j] = output[2 * j + 1];
    }
    return values;
  }

  private room(rings: number, length: number): Float64Array {
    return new Float64Array(rings * length);
  }
}
