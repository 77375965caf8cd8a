// Results as Markdown tables and as a chart.
import { drawChart } from 'lobatto/study';

/** A format that shows a dash for what was not measured. */
const shown = (format) => (value) => (Number.isFinite(value) ? format(value) : '–');
const seconds = shown((value) => `${value.toPrecision(3)} s`);
const times = shown((value) => `${value.toFixed(value < 3 ? 2 : 1)}×`);
const count = shown((value) => value.toLocaleString('en-US'));
const error = shown((value) => value.toExponential(2));
const memory = shown((bytes) => `${(bytes / 1e9).toFixed(2)} GB`);
const rate = shown((value) => (value / 1e9).toFixed(1));
const percent = shown((value) => `${Math.round(100 * value)}%`);
const bestAndFirst = ({ best, first }) => `${seconds(best)} (${seconds(first)})`;
const peerTime = (peer) => (peer?.solver ? `${seconds(peer.best)}, ${peer.solver}` : '–');

function attemptText({ solver, best, stopped, cap, failure, tolerance, iterations, error: l2 }) {
  if (failure) return `${solver} failed`;
  if (stopped) return `${solver} > ${seconds(cap)}`;
  const detail = tolerance ? ` (${iterations} iterations to ${tolerance.toExponential(0)}, error ${error(l2)})` : '';
  return `${solver} ${seconds(best)}${detail}`;
}
const attempts = (peer) => peer?.attempts.map(attemptText).join('; ') ?? '–';

const PROBLEM = { Problem: (row) => row.label, Unknowns: (row) => count(row.two.dofs) };
const OURS = { 'Two threads': (row) => bestAndFirst(row.two), 'One thread': (row) => bestAndFirst(row.one) };
const PEER = { FEniCSx: (row) => peerTime(row.oneRank) };
const ERRORS = { 'L² error': (row) => error(row.two.error), "FEniCSx's error": (row) => error(row.oneRank?.error) };
const MEMORY = { Memory: (row) => memory(row.two.peakBytes) };
const perUnknown = (result, key) => result?.[key] / result?.dofs;
const gemmPeak = (rows) => rows.find((row) => row.name === 'gemm')?.one.flopsPerSecond;

/** Each table's group, title and columns. A column maps a row, and all the rows, to text. */
const TABLES = [
  [
    'peer',
    'Time from meshing to solution: the best of a few, and in brackets the first of a fresh process',
    { ...PROBLEM, ...OURS, ...PEER, 'FEniCSx, two ranks': (row) => peerTime(row.twoRanks) },
  ],
  [
    'peer',
    'How many times faster than FEniCSx',
    {
      Problem: PROBLEM.Problem,
      'Two threads, one core': (row) => times(row.oneRank?.best / row.two.best),
      'The same, first solve': (row) => times(row.oneRank?.best / row.two.first),
      'One thread, one core': (row) => times(row.oneRank?.best / row.one.best),
      'Two threads, two ranks': (row) => times(row.twoRanks?.best / row.two.best),
    },
  ],
  [
    'peer',
    'Errors, and the peak resident memory of the first solve',
    {
      Problem: PROBLEM.Problem,
      Solver: (row) => row.two.solver.kind,
      ...ERRORS,
      ...MEMORY,
      'Memory, one thread': (row) => memory(row.one.peakBytes),
      "FEniCSx's memory": (row) => memory(row.oneRank?.peakBytes),
    },
  ],
  [
    'peer',
    'Every solver tried in FEniCSx',
    {
      Problem: PROBLEM.Problem,
      'One core': (row) => attempts(row.oneRank),
      'Two ranks': (row) => attempts(row.twoRanks),
    },
  ],
  [
    'methods',
    'Other methods: the best of a few, and in brackets the first of a fresh process',
    {
      ...PROBLEM,
      ...OURS,
      'L² error': ERRORS['L² error'],
      ...MEMORY,
      'Fitted, two threads': ({ fitted }) => (fitted ? `${bestAndFirst(fitted)} for ${count(fitted.dofs)}` : '–'),
      'Cost per unknown over fitted': ({ two, fitted }) => times(perUnknown(two, 'best') / perUnknown(fitted, 'best')),
    },
  ],
  ['curves', 'Error against time', { ...PROBLEM, 'Two threads': OURS['Two threads'], ...PEER, ...ERRORS }],
  [
    'scale',
    'Scale: the first solve of a fresh process, on two threads',
    {
      ...PROBLEM,
      Solver: (row) => row.two.solver.kind,
      Time: (row) => seconds(row.two.first),
      ...MEMORY,
      'L² error': ERRORS['L² error'],
    },
  ],
  [
    'kernels',
    "The GEMM kernel's peak, and the sparse factorisation",
    {
      Work: (row) => (row.name === 'gemm' ? row.label : `Factorisation, ${row.label}`),
      GFLOP: (row) => rate(row.one.flops),
      'GFLOP/s, one thread': (row) => rate(row.one.flopsPerSecond),
      'Share of the peak': (row, rows) => percent(row.one.flopsPerSecond / gemmPeak(rows)),
      'GFLOP/s, two threads': (row) => rate(row.two?.flopsPerSecond),
      'Share of twice the peak': (row, rows) => percent(row.two?.flopsPerSecond / (2 * gemmPeak(rows))),
    },
  ],
  [
    'startup',
    'Start-up, as a whole process',
    { Command: (row) => row.label, Median: (row) => seconds(row.median), Best: (row) => seconds(row.best) },
  ],
];

export function formatReport({ environment, rows }) {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const tables = TABLES.flatMap(([group, title, columns]) => {
    const members = rows.filter((row) => row.group === group);
    if (members.length === 0) return [];
    const heads = Object.keys(columns);
    const body = members.map((row) => Object.values(columns).map((cell) => cell(row, rows)));
    return [`### ${title}`, [heads, heads.map(() => '---'), ...body].map(line).join('\n')];
  });
  const facts = Object.entries(environment).map(([name, text]) => `- ${name}: ${text}`);
  return `${[...tables, '### Versions and hardware', facts.join('\n')].join('\n\n')}\n`;
}

/** One colour for each order: a solid line for us, and a dashed one for FEniCSx. */
export function drawCurves(curves) {
  const series = [...new Set(curves.map((row) => row.order))].flatMap((order, style) =>
    [
      ['lobatto', 'two', 'solid'],
      ['FEniCSx', 'oneRank', 'dashed'],
    ].map(([program, key, line]) => ({
      name: `${program}, order ${order}`,
      points: curves
        .filter((row) => row.order === order && row[key]?.best)
        .map((row) => ({ x: row[key].best, y: row[key].error })),
      line,
      style,
    })),
  );
  return drawChart({
    x: { label: 'Seconds from meshing to solution', scale: 'log' },
    y: { label: 'L² error', scale: 'log' },
    series: series.filter(({ points }) => points.length > 0),
    width: 560,
    height: 380,
  });
}
