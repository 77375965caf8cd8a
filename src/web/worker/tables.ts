// A result as tables. What has no table of its own here is listed under its key in the JSON result.
import type { CaseResult } from '../../case/result.js';
import { probeColumns, staticsTables } from '../../case/statics-tables.js';
import type { Outcome } from '../../case/tolerance.js';
import { cellCount } from '../../mesh/mesh.js';
import { quantityOf, quantityPaths } from '../../study/quantities.js';
import type { Run } from '../../study/run.js';
import type { TextTable } from '../protocol.js';
import { formatAmount, full, known, rough, vector } from './numbers.js';

const MAX_ROWS = 200;

function discretization({ solution: { piecewise, embedding, panels }, result }: Outcome): string[][] {
  const cells = (panels?.length ?? cellCount(piecewise.mesh)).toLocaleString('en');
  return [
    [
      panels ? 'Panels' : 'Cells',
      embedding ? `${cells} active of ${cellCount(embedding.background).toLocaleString('en')}` : cells,
    ],
    ['Order', (result.estimate?.orders ?? [result.order]).join(' → ')],
    ['Solver', result.solver.kind],
    ...known(rough, [
      ['Mesh size', result.meshSize],
      ['Backward error', result.solver.backwardError],
      ['Estimated error', result.estimate?.error],
      ['Condition number, condensed', result.condensedConditionNumber],
      ['Condition number, scaled', result.scaledConditionNumber],
      ['Truncation residual', result.truncation],
    ]),
  ];
}

// prettier-ignore
const TABULATED = [
  'version', 'dimension', 'order', 'dofs', 'meshSize', 'measure', 'errors', 'fluxes', 'solver', 'seconds', 'probes',
  'estimate', 'conditionNumber', 'condensedConditionNumber', 'scaledConditionNumber', 'truncation', 'conductors',
  'capacitance', 'energy', 'power', 'line', 'inductance', 'crossCheck', 'farValue',
];

function otherRows(result: CaseResult): string[][] {
  const rest = Object.fromEntries(Object.entries(result).filter(([key]) => !TABULATED.includes(key)));
  return quantityPaths([rest as unknown as Run]).map((path) => [path, full(quantityOf(rest, path))]);
}

export function resultTables(outcome: Outcome): TextTable[] {
  const { spec, solution, result } = outcome;
  const { errors, probes, energy, crossCheck } = result;
  const measure = ['Length', 'Area', 'Volume'][solution.coordinates === 'axisymmetric' ? 2 : solution.dimension - 1];
  // The extent of a mesh in all space, and the flux through its rim, say nothing about the problem.
  const fluxes = Object.entries(result.fluxes).filter(
    ([name]) => energy === undefined || Object.hasOwn(spec.boundaries ?? {}, name),
  );
  const [valueName, vectorName, vectorOf] = probeColumns(solution);
  const tables: TextTable[] = [
    ...staticsTables(solution, result, formatAmount),
    {
      title: 'Errors',
      rows: known(rough, [
        ['L¹ norm', errors?.l1],
        ['L² norm', errors?.l2],
        ['H¹ seminorm', errors?.h1],
        ['Maximum', errors?.max],
      ]),
    },
    { title: 'Discretization', rows: discretization(outcome) },
    {
      title: result.farValue === undefined ? 'Integrals' : 'Integrals and limits',
      rows: [
        ...known(full, [['u far away', result.farValue]]),
        ...known(full, [[measure, energy === undefined ? result.measure : undefined]]),
        ...fluxes.map(([name, flux]) => [`Flux through ${name}`, full(flux)]),
      ],
    },
    {
      title: 'Probes',
      header: ['Point', valueName, vectorName],
      rows: probes.map(({ at, value, gradient }) => [
        vector(at),
        value === null ? 'outside' : full(value),
        gradient ? vector(vectorOf(gradient)) : '',
      ]),
    },
    {
      title: `Cross-check with ${crossCheck?.method}`,
      header: ['Compared', 'Relative difference', 'Digits'],
      rows: Object.entries(crossCheck?.quantities ?? {}).map(([kind, own]) => [
        kind,
        rough(own.difference),
        `${own.digits}`,
      ]),
    },
    { title: 'More results', rows: otherRows(result) },
  ];
  return tables.filter(({ rows }) => rows.length > 0).map(shortened);
}

export function shortened(table: TextTable): TextTable {
  const more = table.rows.length - MAX_ROWS;
  return more > 0
    ? { ...table, rows: table.rows.slice(0, MAX_ROWS), note: `${more} more rows are in the download.` }
    : table;
}
