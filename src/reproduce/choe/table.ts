// Each of the report's tables has a left half, of slopes in h, and a right half, of round-off floors in P.
import { type Element, modal, type Solution, study } from 'lobatto';
import { atMost, between } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { complete, figuresOf, ratesOf, tablesOf, valuesOf, where } from '../series.js';

/** The polynomial of degree 9 that rises from 0 to 1, with four derivatives zero at both ends, in Bernstein's form. */
export const step = (x: string): string =>
  [126, 84, 36, 9, 1].map((c, k) => `${c}*${x}^${5 + k}*(1 - ${x})^${4 - k}`).join(' + ');

export interface Published {
  /** By order. */
  readonly slopes: Readonly<Record<number, number>>;
  /** By element size. */
  readonly floors: Readonly<Record<number, number>>;
  /** The element sizes for the slopes, which the report does not give. */
  readonly slopeSizes?: number[];
  /** Where our floor is the higher: its bound, and why. */
  readonly ourFloor?: { readonly bound: number; readonly reason: string };
}

const ORDERS = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/** `solveOn` solves on equal elements of the given size. */
export async function reproduceTable(
  { slopes, floors, ourFloor, slopeSizes = [0.1, 0.05, 0.025] }: Published,
  solveOn: (size: number, element: Element) => Promise<Solution>,
  { onRun }: Context,
): Promise<Outcome> {
  const sweep = (order: number[], size: number[]): ReturnType<typeof study> =>
    study({ vary: { order, size }, solve: ({ size, order }) => solveOn(size, modal(order)), onRun });
  const [orders, sizes] = [slopes, floors].map((half) => Object.keys(half).map(Number));
  const inH = complete(await sweep(orders, slopeSizes));
  const inP = complete(await sweep(ORDERS, sizes));
  const slopeClaims = orders.map((P) =>
    between(
      `P = ${P}: slope of the max error`,
      `${slopes[P]}`,
      ratesOf(where(inH, { order: P }), 'errors.max'),
      P + 0.7,
      P + 1.3,
    ),
  );
  const floorClaims = sizes.map((size) => {
    const errors = valuesOf(where(inP, { size }), 'errors.max').slice(-3);
    const about = `h = ${size}: max error at P = 13…15`;
    return {
      ...atMost(about, floors[size].toExponential(2), errors, ourFloor?.bound ?? floors[size]),
      differs: ourFloor?.reason,
    };
  });
  return {
    claims: [...slopeClaims, ...floorClaims],
    tables: [...tablesOf('slopes', inH, ['errors.max']), ...tablesOf('floors', inP, ['errors.max'])],
    figures: [...figuresOf('slopes', inH, ['errors.max'], 'h'), ...figuresOf('floors', inP, ['errors.max'], 'p')],
  };
}
