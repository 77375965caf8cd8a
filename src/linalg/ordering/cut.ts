import type { Spans } from './spans.js';

const MAX_BINS = 2048;
const GOLDEN_RATIO = 0.6180339887498949;

/** The bin of a height, clamped to 0 … last. Bin 1 begins at the origin, and each is 2^shift wide. */
function binOf(height: number, origin: number, shift: number, last: number): number {
  const bin = ((height - origin) >> shift) + 1;
  const excess = (bin & ~(bin >> 31)) - last;
  return last + (excess & (excess >> 31));
}

/** Finds the best cut of a part of the entities, `order[from]` … `order[to - 1]`, among those that it is shown. */
export class Cutter {
  /** Separator ÷ (before · after), in unknowns, for the best cut so far. Infinite while none has two sides. */
  score = Infinity;
  /** Set by `split`: where the entities after the cut begin in the order, and where the separator does. */
  afterStart = 0;
  separatorStart = 0;
  private from = 0;
  private to = 0;
  private bins = 0;
  /** The best cut lies just below this height. */
  private height = 0;
  private spans: Spans = new Int32Array();
  /** The unknowns whose spans begin in each bin, and those whose spans end in it. */
  private readonly begun = new Int32Array(MAX_BINS + 2);
  private readonly ended = new Int32Array(MAX_BINS + 2);
  private readonly samples = new Int32Array(48);
  private readonly spare: Int32Array;

  constructor(
    private readonly order: Int32Array,
    private readonly weights: Int32Array,
  ) {
    this.spare = new Int32Array(order.length);
  }

  begin(from: number, to: number): void {
    this.from = from;
    this.to = to;
    this.bins = Math.min(MAX_BINS, 8 + 6 * Math.floor(Math.sqrt(to - from)));
    this.score = Infinity;
  }

  /** Tries cuts through the bulk of the part. A sample finds the bulk, however strongly the mesh is graded. */
  tryDirection(spans: Spans): void {
    const { order, from, to, samples } = this;
    const count = to - from < 512 ? 8 : samples.length;
    for (let i = 0, fraction = 0; i < count; i++) {
      fraction += fraction + GOLDEN_RATIO < 1 ? GOLDEN_RATIO : GOLDEN_RATIO - 1;
      const entity = order[from + Math.floor(fraction * (to - from))];
      const middle = (spans[2 * entity] + spans[2 * entity + 1]) >> 1;
      let at = i;
      for (; at > 0 && samples[at - 1] > middle; at--) samples[at] = samples[at - 1];
      samples[at] = middle;
    }
    const outliers = Math.floor(count / 9);
    this.tryWindow(spans, samples[outliers], samples[count - 1 - outliers]);
  }

  /** Tries evenly spaced cuts between two heights, all in one pass over the part. */
  tryWindow(spans: Spans, origin: number, end: number): void {
    const { order, weights, from, to, begun, ended } = this;
    const shift = 32 - Math.clz32(Math.floor((end - origin) / this.bins));
    const last = ((end - origin) >> shift) + 2;
    for (let bin = 0; bin <= last; bin++) begun[bin] = ended[bin] = 0;
    let total = 0;
    for (let i = from; i < to; i++) {
      const entity = order[i];
      const weight = weights[entity];
      begun[binOf(spans[2 * entity], origin, shift, last)] += weight;
      ended[binOf(spans[2 * entity + 1], origin, shift, last)] += weight;
      total += weight;
    }
    for (let bin = 0, before = 0, after = total; bin < last; bin++) {
      before += ended[bin];
      after -= begun[bin];
      // The half ranks empty separators by their balance.
      const score = (total - before - after + 0.5) / before / after;
      if (score < this.score) {
        this.score = score;
        this.spans = spans;
        this.height = origin + (bin << shift);
      }
    }
  }

  /** Reorders the part by the best cut: the entities before it, those after it, and then the separator. */
  split(): void {
    const { order, spare, from, to, spans, height } = this;
    let next = from;
    let after = 0;
    let separator = spare.length;
    for (let i = from; i < to; i++) {
      const entity = order[i];
      if (spans[2 * entity + 1] < height) order[next++] = entity;
      else if (spans[2 * entity] >= height) spare[after++] = entity;
      else spare[--separator] = entity;
    }
    this.afterStart = next;
    for (let i = 0; i < after; i++) order[next++] = spare[i];
    this.separatorStart = next;
    for (let i = separator; i < spare.length; i++) order[next++] = spare[i];
  }
}
