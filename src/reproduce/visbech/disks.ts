// Figures 6 and 18: the paper's six variants and our default, on the same random disks.
import type { Condition, Enforcement } from 'lobatto';
import type { Figure, Table } from 'lobatto/study';
import { atLeast, atMost } from '../claims.js';
import type { Claim, Context, Outcome } from '../experiment.js';
import { maxError, randomCentres, solveDisk, type Spread, spreadOf } from './placements.js';
import { variant } from './setting.js';

const SEED = 20231027;
const QUANTITIES = { error: 'max error', truncation: '‖Au − b‖₁', condition: 'condition number' };
type Quantity = keyof typeof QUANTITIES;
const quantities = Object.keys(QUANTITIES) as Quantity[];

interface Row extends Record<Quantity, Spread> {
  readonly name: string;
  readonly order: number;
  readonly disks: number;
}

/** Order 10 gets all the disks. To save time, the other orders and the condition numbers get the first few. */
async function measure(context: Context, rim: Condition, variants: [string, Enforcement][]): Promise<Row[]> {
  const mesh = await context.mesh('square-2.msh');
  const [orders, few, all] = context.quick ? [[10], 3, 3] : [[2, 4, 6, 8, 10], 15, 100];
  const rows: Row[] = [];
  for (const [name, enforce] of variants) {
    for (const order of orders) {
      const centres = randomCentres(order === 10 ? all : few, SEED);
      const found: Record<Quantity, number[]> = { error: [], truncation: [], condition: [] };
      for (const [k, centre] of centres.entries()) {
        const solution = await solveDisk(mesh, centre, order, rim, enforce);
        found.error.push(maxError(solution, centre));
        found.truncation.push(solution.system?.truncation() ?? NaN);
        if (k < few) found.condition.push((await solution.system?.conditioning())?.conditionNumber ?? NaN);
        context.onRun?.({ index: rows.length + k / centres.length - 1 }, variants.length * orders.length);
      }
      const [error, truncation, condition] = quantities.map((quantity) => spreadOf(found[quantity]));
      rows.push({ name, order, disks: centres.length, error, truncation, condition });
    }
  }
  return rows;
}

function claimsOf(rows: readonly Row[], forms: readonly string[]): Claim[] {
  const atTen = Object.fromEntries(rows.filter(({ order }) => order === 10).map((row) => [row.name, row]));
  const over = (above: string, below: string, quantity: Quantity, statistic: keyof Spread): number[] =>
    forms.map(
      (form) => atTen[`${form}, ${above}`][quantity][statistic] / atTen[`${form}, ${below}`][quantity][statistic],
    );
  const overBoth = (quantity: Quantity, statistic: keyof Spread): number[] =>
    ['SBM-ei', 'SBM-i'].flatMap((method) => over('SBM-e', method, quantity, statistic));
  const [aubin, nitsche] = forms.map((form) => atTen[`${form}, SBM-i`].truncation.median);
  const { default: ours, ...theirs } = atTen;
  const gainOver = (names: string[]): number =>
    Math.min(...names.map((name) => theirs[name].error.worst)) / ours.error.worst;
  // The worst cases are rare placements, which a few disks do not include.
  const aim = ours.disks < 100 ? 1 : 100;
  return [
    atLeast('Median ‖Au − b‖₁: SBM-e / SBM-ei and SBM-i', 'larger', overBoth('truncation', 'median'), 10),
    atLeast('Median κ: SBM-e / SBM-ei and SBM-i', 'larger', overBoth('condition', 'median'), 10),
    atLeast('Variance of ‖Au − b‖₁: SBM-e / SBM-ei and SBM-i', 'larger', overBoth('truncation', 'variance'), 10),
    atLeast('Variance of κ: SBM-e / SBM-ei and SBM-i', 'larger', overBoth('condition', 'variance'), 10),
    atLeast(
      'Median ‖Au − b‖₁: SBM-ei / SBM-i',
      'about 1, or larger',
      over('SBM-ei', 'SBM-i', 'truncation', 'median'),
      0.5,
    ),
    atMost('SBM-i: factor between Aubin and Nitsche in it', 'minor', Math.max(aubin / nitsche, nitsche / aubin), 10),
    atLeast(
      'Worst error: the better SBM-i / our default',
      'not given',
      gainOver(forms.map((form) => `${form}, SBM-i`)),
      aim,
    ),
    atLeast('Worst error: the best of all six / our default', 'not given', gainOver(Object.keys(theirs)), aim),
  ];
}

const tableOf = (rows: readonly Row[], quantity: Quantity): Table => ({
  name: `disks-${quantity}`,
  title: `The ${QUANTITIES[quantity]} over the disks`,
  columns: [
    { name: 'variant', format: 'text' },
    { name: 'P', format: 'count' },
    ...['median', 'worst', 'variance'].map((name) => ({ name, format: 'scientific' }) as const),
  ],
  rows: rows.map(({ name, order, [quantity]: { median, worst, variance } }) => [name, order, median, worst, variance]),
});

const figureOf = (rows: readonly Row[], quantity: Quantity, statistic: 'median' | 'worst'): Figure => ({
  name: `disks-${quantity}-${statistic}`,
  caption: `The ${statistic} ${QUANTITIES[quantity]} over the disks, against the order.`,
  chart: {
    x: { label: { tex: 'order $P$' } },
    y: { label: `${statistic} ${QUANTITIES[quantity]}`, scale: 'log' },
    series: [...new Set(rows.map(({ name }) => name))].map((name) => ({
      name,
      line: name.startsWith('Nitsche') ? 'dashed' : 'solid',
      points: rows.filter((row) => row.name === name).map((row) => ({ x: row.order, y: row[quantity][statistic] })),
    })),
  },
});

export async function compareOnDisks(
  context: Context,
  rim: Condition,
  forms: Readonly<Record<string, Enforcement>>,
): Promise<Outcome> {
  const variants = Object.entries(forms).flatMap(([name, form]) =>
    (['SBM-e', 'SBM-ei', 'SBM-i'] as const).map((method): [string, Enforcement] => [
      `${name}, ${method}`,
      variant(method, form),
    ]),
  );
  const rows = await measure(context, rim, [...variants, ['default', {}]]);
  return {
    claims: claimsOf(rows, Object.keys(forms)).map((claim) => ({ ...claim, about: `P = 10. ${claim.about}` })),
    tables: quantities.map((quantity) => tableOf(rows, quantity)),
    figures: quantities.map((quantity) => figureOf(rows, quantity, 'median')),
  };
}
