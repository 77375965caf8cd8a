// The paper's three examples differ only in their potential, which is zero on the sides of the unit square or cube.
import { box, dirichlet, solve, study, wangBall } from 'lobatto';
import type { Run, Table } from 'lobatto/study';
import { agrees, between } from '../claims.js';
import type { Claim, Context } from '../experiment.js';
import { complete, valuesOf, where } from '../series.js';

/** A published table: by degree, the errors on each mesh. */
export type Published = Readonly<Record<number, Readonly<Record<'h1' | 'l2' | 'max', readonly number[]>>>>;

export interface Example {
  readonly exact: string;
  readonly dimension: number;
  readonly degrees: readonly number[];
  readonly cells: readonly number[];
}

export async function solveExample(example: Example, { onRun }: Context): Promise<readonly Run[]> {
  const { exact, dimension, degrees, cells } = example;
  const [min, max] = [0, 1].map((end) => Array(dimension).fill(end));
  const boundaries = { '*': dirichlet(0) };
  return complete(
    await study({
      vary: { degree: degrees, cells },
      solve: ({ degree, cells }) =>
        solve({ mesh: box({ min, max, cells }), element: wangBall(degree), exact, boundaries }),
      onRun,
    }),
  );
}

const NORMS = { h1: 'H¹', l2: 'L²', max: 'max' };

/** One column of the table, for one degree. The tolerance leaves room for the paper's quadrature of the error. */
export function column(runs: readonly Run[], published: Published, degree: number, norm: 'h1' | 'l2'): Claim {
  const ours = valuesOf(where(runs, { degree }), `errors.${norm}`);
  const theirs = published[degree][norm].slice(0, ours.length);
  return agrees(`k = ${degree}: ${NORMS[norm]} error`, theirs, ours, 0.003, 5);
}

/** A maximum depends on where it is sampled, which the paper does not say. So its order is compared, not its value. */
export function maximumOrder(runs: readonly Run[], published: Published, degree: number): Claim {
  const ours = valuesOf(where(runs, { degree }), 'errors.max');
  const last = (errors: readonly number[]): number => Math.log2(errors[ours.length - 2] / errors[ours.length - 1]);
  const theirs = last(published[degree].max).toFixed(2);
  return between(`k = ${degree}: last order of the max error`, theirs, last(ours), degree + 0.7, degree + 1.3);
}

export function comparison(runs: readonly Run[], published: Published): Table {
  const norms = ['h1', 'l2', 'max'] as const;
  return {
    name: 'errors',
    title: 'Errors, each beside the published one',
    columns: [
      { name: 'k', format: 'count' },
      { name: '1/h', format: 'count' },
      ...norms.flatMap((norm) => [
        { name: NORMS[norm], format: 'scientific' } as const,
        { name: 'published', of: NORMS[norm], format: 'scientific' } as const,
      ]),
    ],
    rows: Object.entries(published).flatMap(([degree, theirs]) =>
      where(runs, { degree }).map(({ labels, errors }, k) => [
        Number(degree),
        Number(labels.cells),
        ...norms.flatMap((norm) => [errors?.[norm] ?? null, theirs[norm][k] ?? null]),
      ]),
    ),
  };
}
