// Figures 10 and 11: a pipe of length 3 and unit section, as its opening grows flat. The cells have the pipe's shape.
import type { OpenKind } from 'lobatto';
import type { Figure, Table } from 'lobatto/study';
import { atLeast, atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { bestDepth, byDifferences, exactPotential, gaussian, percentErrors, type Pipe } from './pipe.js';

const lengthsOf = (ratio: number): number[] => [3, Math.sqrt(ratio), 1 / Math.sqrt(ratio)];

/** Gaussians whose centres and width are shares of the pipe's lengths. */
const pipeOf = (lengths: number[], centres: number[][], width: number): Pipe => ({
  lengths,
  terms: centres.map((centre) =>
    gaussian(
      centre.map((c, k) => c * lengths[k]),
      lengths.map((length) => width * length),
    ),
  ),
});

/** The paper says only that four lie one width from the ends, and two well inside. */
// prettier-ignore
const SIX = [[0.1, 0.3, 0.3], [0.1, 0.7, 0.7], [0.9, 0.3, 0.7], [0.9, 0.7, 0.3], [0.4, 0.5, 0.5], [0.6, 0.5, 0.5]];

/** The depths of the origin to try. Method-1 has narrow windows, which move with the grid. */
const DEPTHS = { matching: [0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1.1, 1.5], asymptotic: [1.5, 3, 10] };

async function sweep(
  name: string,
  title: string,
  ratios: number[],
  cells: number,
  kinds: OpenKind[],
  pipeAt: (lengths: number[]) => Pipe,
): Promise<{ errors: number[][]; table: Table; figure: Figure }> {
  const errors = kinds.map((): number[] => []);
  const rows = [];
  for (const ratio of ratios) {
    const pipe = pipeAt(lengthsOf(ratio));
    const [exact, coarse] = [cells, 16].map((n) => exactPotential(pipe, n, 3 * cells));
    const row = [ratio];
    for (const [k, kind] of kinds.entries()) {
      const depth =
        kind === 'harmonic-matching'
          ? await bestDepth(pipe, kind, DEPTHS.matching, exact)
          : await bestDepth(pipe, kind, DEPTHS.asymptotic, coarse);
      errors[k].push(percentErrors(await byDifferences(pipe, cells, kind, depth), pipe, exact)[0]);
      row.push(errors[k][errors[k].length - 1], depth);
    }
    rows.push(row);
  }
  const caption = `${title}: mean relative error in % on ${cells + 1}³ nodes`;
  const columns = kinds.flatMap((of) => [
    { name: of, format: 'rough' } as const,
    { name: 'depth', of, format: 'rough' } as const,
  ]);
  const series = kinds.map((kind, k) => ({ name: kind, points: ratios.map((x, r) => ({ x, y: errors[k][r] })) }));
  return {
    errors,
    table: { name, title: caption, columns: [{ name: 'Ly/Lz', format: 'count' }, ...columns], rows },
    figure: {
      name,
      caption,
      chart: { x: { label: 'Aspect ratio', scale: 'log' }, y: { label: 'Error in %', scale: 'log' }, series },
    },
  };
}

export default async function ({ quick }: Context): Promise<Outcome> {
  const [ratios, cells] = quick ? [[1, 16], 16] : [[1, 2, 4, 8, 16], 40];
  const one = await sweep(
    'one-gaussian',
    'Figure 10, one Gaussian',
    ratios,
    cells,
    ['harmonic-matching', 'abc2'],
    (lengths) => pipeOf(lengths, [[0.3, 0.3, 0.3]], 1 / 3),
  );
  const six = await sweep(
    'six-gaussians',
    'Figure 11, six Gaussians',
    ratios,
    cells,
    ['abc2', 'abc3', 'abc-mix'],
    (lengths) => pipeOf(lengths, SIX, 0.1),
  );
  const [[matching, single], [abc2, abc3, mix]] = [one.errors, six.errors];
  const last = ratios.length - 1;
  const over = (a: number[], b: number[]): number[] => a.map((error, r) => error / b[r]);
  return {
    claims: [
      atMost('Square opening: Method-1 over ABC2', 'below 1', matching[0] / single[0], 1),
      atLeast('Method-1: aspect ratio 16 over 1', 'rises rapidly beyond 4', matching[last] / matching[0], 2),
      atMost('ABC2: aspect ratio 16 over 1', 'consistent', single[last] / single[0], 1.5),
      atMost('Six Gaussians: ABC3 over ABC2', 'much better', over(abc3, abc2), 1),
      {
        ...atMost(
          'Six Gaussians: the mixture over the better of the two',
          'perhaps the best',
          over(
            mix,
            abc3.map((error, r) => Math.min(error, abc2[r])),
          ),
          2,
        ),
        differs:
          'The mixture is the best for openings near square, and not for flat ones. The charges are our own, and the weight of its 5% depends on the grid.',
      },
    ],
    tables: [one.table, six.table],
    figures: [one.figure, six.figure],
  };
}
