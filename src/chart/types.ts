/** Plain text, or text with a little mathematics: italic letters between `$`, with `^` and `_` before one character. */
export type Caption = string | { readonly tex: string };

/** One axis of a chart. */
export interface Axis {
  readonly label: Caption;
  /** Default linear. A logarithmic axis leaves out what is not positive. */
  readonly scale?: 'linear' | 'log';
  /** Names for the positions 0, 1, 2, … */
  readonly categories?: readonly string[];
}

/** A point of a series, perhaps with a range about it. */
export interface ChartPoint {
  readonly x: number;
  /** NaN breaks the line. */
  readonly y: number;
  /** A range about y: a band along a line, or a bar without one. */
  readonly low?: number;
  readonly high?: number;
  /** Drawn as an outline, as for a point that a fit leaves out. */
  readonly hollow?: boolean;
}

/** Points of one colour and marker. */
export interface ChartSeries {
  /** Its entry in the legend. */
  readonly name?: string;
  readonly points: readonly ChartPoint[];
  /** Default solid. */
  readonly line?: 'solid' | 'dashed' | 'none';
  /** Which colour and marker, from 0. By default, its place among the series. */
  readonly style?: number;
  /** On two logarithmic axes: the slope of a reference triangle beside its last two filled points. */
  readonly slope?: number;
}

/** A chart as plain data, for `drawChart`. */
export interface Chart {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly ChartSeries[];
  /** What a hollow marker means, for the legend. */
  readonly hollow?: string;
  /** In pixels, without the legend. Default 420 by 320, whose text is 8 points high in a journal's column. */
  readonly width?: number;
  readonly height?: number;
}
