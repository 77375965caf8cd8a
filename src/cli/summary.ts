import type { CaseResult, Probe } from '../case/result.js';
import type { Case } from '../case/schema.js';
import { probeColumns, staticsTables } from '../case/statics-tables.js';
import type { Complex } from '../linalg/complex.js';
import { cellCount } from '../mesh/mesh.js';
import type { Solution } from '../problem/solution.js';
import { formatCount, formatNumber, formatTable, MEASURE_NAMES } from './terminal.js';

const MAX_PROBES = 20;

const full = (value: number | Complex): string => formatNumber(value, 10);
const rough = (value: number): string => value.toExponential(2);
const vector = (values: readonly (number | Complex)[]): string =>
  `(${values.map((value) => formatNumber(value, 7)).join(', ')})`;

function describeCells({ mesh }: Case, { piecewise, embedding, panels }: Solution): string {
  if (panels) return `${formatCount(panels.length)} boundary panels`;
  if ('annulus' in mesh) {
    return `annulus, ${formatCount(mesh.annulus.cells * 2 ** (mesh.refine ?? 0))} radial cells × ${mesh.annulus.modes} modes`;
  }
  const shapes = [...new Set(piecewise.mesh.blocks.map(({ shape }) => shape))].join(' and ');
  const cells = `${formatCount(cellCount(piecewise.mesh))} ${shapes} cells`;
  return embedding ? `${cells} active of ${formatCount(cellCount(embedding.background))}` : cells;
}

function probeTable(probes: readonly Probe[], solution: Solution): string {
  const [valueName, vectorName, vectorOf] = probeColumns(solution);
  const rows = probes
    .slice(0, MAX_PROBES)
    .map(({ at, value, gradient }) => [
      vector(at),
      value === null ? 'outside' : full(value),
      gradient ? vector(vectorOf(gradient)) : '',
    ]);
  const more =
    probes.length > MAX_PROBES ? `\n… and ${formatCount(probes.length - MAX_PROBES)} more: use --json or --out.` : '';
  return formatTable([['Probe', valueName, vectorName], ...rows]) + more;
}

function systemFacts(result: CaseResult): string[][] {
  const facts = {
    'Condition number': result.conditionNumber,
    'Condition number, condensed': result.condensedConditionNumber,
    'Condition number, scaled': result.scaledConditionNumber,
    'Largest singular value': result.singularValues?.largest,
    'Smallest singular value': result.singularValues?.smallest,
    'Truncation residual': result.truncation,
  };
  return Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : [[name, rough(value)]]));
}

function crossCheckTable({ method, order, dofs, quantities, digits }: NonNullable<CaseResult['crossCheck']>): string {
  const rows = Object.entries(quantities).map(([kind, own]) => [kind, rough(own.difference), `${own.digits}`]);
  const verdict = `Cross-check: ${digits} digit${digits === 1 ? ' agrees' : 's agree'} with ${method}, order ${order}, ${formatCount(dofs)} unknowns.`;
  return `${formatTable([['Compared', 'Relative difference', 'Digits'], ...rows])}\n\n${verdict}`;
}

/** A result for people to read. */
export function summarize(spec: Case, solution: Solution, result: CaseResult): string {
  const { errors, solver, probes, estimate } = result;
  const { basis = 'lagrange', order } = spec.element;
  // The extent of the mesh in all space, and the flux through its rim, say nothing about the problem.
  const isOpen = result.energy !== undefined && 'size' in spec.mesh && !spec.domain;
  const facts = [
    ['Mesh', `${describeCells(spec, solution)}, size ${formatNumber(result.meshSize, 3)}`],
    spec.method === 'finite-difference'
      ? ['Method', 'finite differences']
      : ['Element', `${basis}, order ${[order].flat().join(', ')}`],
    ['Unknowns', formatCount(result.dofs)],
    [
      'Solver',
      `${solver.kind}${solver.history ? `, ${formatCount(solver.iterations)} sweeps` : ''}, backward error ${rough(solver.backwardError)}`,
    ],
    ...(solver.newton
      ? [['Newton steps', `${solver.newton.iterations}, law met to ${rough(solver.newton.misfit)}`]]
      : []),
    ...systemFacts(result),
    ...(estimate ? [['Estimated error', `${rough(estimate.error)}, from orders ${estimate.orders.join(', ')}`]] : []),
    ['Time', `${formatNumber(result.seconds.solve, 2)} s`],
    ...(isOpen
      ? []
      : [[MEASURE_NAMES[solution.coordinates === 'axisymmetric' ? 3 : solution.dimension], full(result.measure)]]),
  ];
  const sections = [formatTable(facts)];
  if (errors) {
    const norms = [errors.l1, errors.l2, errors.h1, errors.max].map(rough);
    sections.push(
      formatTable([
        ['Error in', 'L1', 'L2', 'H1 semi', 'max'],
        ['', ...norms],
      ]),
    );
  }
  for (const { title, header, rows } of staticsTables(solution, result, formatNumber)) {
    sections.push(formatTable(header ? [header.with(0, header[0] || title), ...rows] : rows));
  }
  const fluxes = Object.entries(result.fluxes)
    .filter(([name]) => result.energy === undefined || Object.hasOwn(spec.boundaries ?? {}, name))
    .map(([name, flux]) => [name, full(flux)]);
  if (fluxes.length > 0) sections.push(formatTable([['Boundary', 'Flux ∮ κ ∂u/∂n'], ...fluxes]));
  if (probes.length > 0) sections.push(probeTable(probes, solution));
  if (result.crossCheck) sections.push(crossCheckTable(result.crossCheck));
  return sections.join('\n\n');
}
