// Quantities that are infinite at some points, and whose scales must be set before they are sampled.
import { script } from '../chart/svg.js';
import { formatNumber, multiples } from '../chart/ticks.js';
import { maxNorm } from '../linalg/vector.js';
import { cellCentres } from '../mesh/cell-map.js';
import { cellCount } from '../mesh/mesh.js';
import { pick } from '../problem/places.js';
import type { Solution } from '../problem/solution.js';
import { type Bands, bandsOf } from './bands.js';
import { glowing } from './colours.js';
import { Quantity } from './quantity.js';
import { type Axis, prefixed } from './units.js';

/** The scale is logarithmic if its top is this many times the median, and then spans at most so many decades. */
const [UNEVEN, MOST_DECADES] = [8, 4];
const BANDS_A_DECADE = [20, 20, 10, 8, 6];

const sorted = (values: Float64Array): Float64Array => values.filter(Number.isFinite).sort();
const quantile = (values: Float64Array, share: number): number => values[Math.floor(share * (values.length - 1))] ?? 0;

/** A potential, cut off near its point charges. */
export class Potential extends Quantity {
  private range = [-Infinity, Infinity];

  /** `spread` are points spread evenly over the picture, and `held` the values that the scale must reach. */
  cutOff(spread: Float64Array, held: readonly number[]): void {
    const values = sorted(this.solution.evaluate(spread).values);
    this.range = [Math.min(quantile(values, 0.004), ...held), Math.max(quantile(values, 0.996), ...held)];
  }

  protected override measure(points: Float64Array): Float64Array {
    return super.measure(points).map((value) => Math.min(Math.max(value, this.range[0]), this.range[1]));
  }
}

/** The imaginary part of a potential. What is only the rounding of the real part is drawn as 0. */
export class ImaginaryPart extends Potential {
  private readonly noise: number;

  constructor(whole: Solution, part: Solution, symbol: string) {
    super(part, false, symbol);
    const { mesh } = whole.piecewise;
    const samples = pick(
      cellCentres(mesh),
      Array.from({ length: 200 }, (_, k) => Math.floor((k * cellCount(mesh)) / 200)),
      mesh.dimension,
    );
    const [re, im] = [whole, part].map((each) => maxNorm(each.evaluate(samples).values.filter(Number.isFinite)));
    this.noise = im < 1e-14 * re ? 1e-13 * re : 0;
  }

  protected override measure(points: Float64Array): Float64Array {
    return super.measure(points).map((value) => (Math.abs(value) < this.noise ? 0 : value));
  }
}

function logTicks(min: number, max: number, name: string): Axis {
  const factors = max - min > 3 ? [1] : [1, 2, 5];
  const all = multiples(1, Math.floor(min), max).flatMap((power) =>
    factors.map((factor) => power + Math.log10(factor)),
  );
  const values = all.filter((value) => value >= min - 1e-9 && value <= max + 1e-9);
  const unit = prefixed(name, 10 ** max);
  const exponent = unit?.exponent ?? (min >= -3 && max < 5 ? 0 : Math.ceil(min));
  const power = unit || exponent === 0 ? '' : `\u2002(×10${script('super', formatNumber(exponent, 3), ')')}`;
  return {
    values,
    labels: values.map((value) => formatNumber(10 ** (value - exponent), 1)),
    title: (unit?.name ?? name) + power,
  };
}

/** The size of the gradient, or its amplitude if it is complex. */
export class Strength extends Quantity {
  private range = [0, Infinity];
  private isLogarithmic = false;
  private peak = 0;

  constructor(solution: Solution, symbol: string) {
    super(solution, false, symbol);
  }

  private sizes(points: Float64Array): Float64Array {
    const { dimension: d, imaginary } = this.solution;
    const squares = new Float64Array(points.length / d);
    for (const part of imaginary ? [this.solution, imaginary] : [this.solution])
      part.evaluate(points).gradients.forEach((slope, at) => (squares[Math.floor(at / d)] += slope * slope));
    return squares.map(Math.sqrt);
  }

  /** Sets the scale from points spread evenly over the picture, and points a pixel or two from its surfaces. */
  calibrate(spread: Float64Array, close: Float64Array): void {
    const [bulk, near] = [sorted(this.sizes(spread)), sorted(this.sizes(close))];
    const top = Math.max(quantile(bulk, 1), quantile(near, 1));
    const seen = bulk.filter((size) => size > 10 ** -MOST_DECADES * top);
    this.isLogarithmic = seen.length > 0 && top > UNEVEN * quantile(seen, 0.5);
    this.range = this.isLogarithmic ? [quantile(seen, 0.02), top] : [0, 1.05 * top];
  }

  protected override measure(points: Float64Array): Float64Array {
    const [low, high] = this.range;
    return this.sizes(points).map((size) => {
      if (size > this.peak) this.peak = size;
      const held = Math.min(Math.max(size, low), high);
      return this.isLogarithmic ? Math.log10(held) : held;
    });
  }

  override get notes(): string[] {
    return this.peak > 1.5 * this.range[1] ? ['At edges and points the field passes the top of the scale.'] : [];
  }

  bands(): Bands {
    const { min, max } = this;
    if (!this.isLogarithmic) {
      // A uniform field stays clear of the palest colours, on which its lines would not show.
      const top = max > 0 ? Math.max(max, 1.6 * min) : 0;
      const even = bandsOf({ min: 0, max: top, flat: top === 0, isError: false }, []);
      return { ...even, colours: even.colours.map((_, k) => glowing(k / Math.max(1, even.levels.length))) };
    }
    const step = 1 / BANDS_A_DECADE[Math.min(Math.round(max - min), MOST_DECADES)];
    const levels = multiples(step, min + step / 4, max - step / 4);
    const colours = Array.from({ length: levels.length + 1 }, (_, k) => glowing(k / Math.max(1, levels.length)));
    return { min, max, levels, colours, notes: [], marks: logTicks(min, max, this.symbol) };
  }
}
