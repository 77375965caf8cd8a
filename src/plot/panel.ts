import { INK, italic, label, pathData, tag, textWidth, sideLabel } from '../chart/svg.js';
import { type Axis, axisOf } from './units.js';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;

export interface Span {
  readonly min: number;
  readonly max: number;
}

/** A framed rectangle of the page, with its top left corner at the origin, that shows two spans. Their names are markup. */
export class Panel {
  private readonly bottom: Axis;
  private readonly left: Axis;
  private readonly labelWidth: number;

  constructor(
    readonly across: Span,
    readonly up: Span,
    readonly width: number,
    readonly height: number,
    [acrossName, upName]: readonly string[],
    size?: number,
  ) {
    this.bottom = axisOf(across.min, across.max, Math.max(3, width / 50), acrossName, size);
    this.left = axisOf(up.min, up.max, Math.max(4, height / 45), upName, size);
    this.labelWidth = Math.max(...this.left.labels.map((text) => textWidth(text)));
  }

  /** The room that the vertical axis takes to the left. */
  get margin(): number {
    return this.labelWidth + 36;
  }

  x(value: number): number {
    return (this.width * (value - this.across.min)) / (this.across.max - this.across.min);
  }

  y(value: number): number {
    return (this.height * (this.up.max - value)) / (this.up.max - this.up.min);
  }

  /** The frame with its ticks and the names of its axes. */
  frame(): string {
    const { width, height, bottom, left } = this;
    const marks = [
      ...bottom.values.map((value) => [this.x(value), height, this.x(value), height + 4]),
      ...left.values.map((value) => [0, this.y(value), -4, this.y(value)]),
    ];
    const d = pathData([[0, 0, width, 0, width, height, 0, height]], true) + pathData(marks);
    return tag(
      'g',
      { class: 'axes' },
      tag('path', { d, fill: 'none', stroke: INK, 'stroke-width': 0.8 }),
      ...bottom.values.map((value, k) => label(this.x(value), height + 19, 'middle', bottom.labels[k])),
      ...left.values.map((value, k) => label(-8, this.y(value) + 4.5, 'end', left.labels[k])),
      label(width / 2, height + 39, 'middle', bottom.title),
      sideLabel(-this.labelWidth - 21, height / 2, left.title),
    );
  }
}

/** A panel that shows a plane of space: the one along two axes through `origin`. */
export class PlanePanel extends Panel {
  constructor(
    box: readonly Span[],
    readonly along: readonly number[],
    private readonly origin: readonly number[],
    lengths: readonly number[],
    names: readonly string[] = AXIS_NAMES.map(italic),
  ) {
    const size = Math.max(...box.flatMap(({ min, max }) => [-min, max]));
    super(
      box[along[0]],
      box[along[1]],
      lengths[along[0]],
      lengths[along[1]],
      along.map((axis) => names[axis]),
      size,
    );
  }

  /** The points of space at these points of the page. */
  toSpace(page: ArrayLike<number>): Float64Array {
    const { origin, along, across, up, width, height } = this;
    const d = origin.length;
    const points = new Float64Array((d * page.length) / 2);
    for (let q = 0; 2 * q < page.length; q++) {
      points.set(origin, d * q);
      points[d * q + along[0]] = across.min + (page[2 * q] / width) * (across.max - across.min);
      points[d * q + along[1]] = up.max - (page[2 * q + 1] / height) * (up.max - up.min);
    }
    return points;
  }

  /** The points of the page onto which these points of space project. */
  toPage(points: Float64Array): number[] {
    const page = [];
    for (let at = 0; at < points.length; at += this.origin.length) {
      page.push(this.x(points[at + this.along[0]]), this.y(points[at + this.along[1]]));
    }
    return page;
  }
}
