import { lerp } from '../geometry/curve.js';
import { lazy } from '../memo.js';
import { mapCell } from '../mesh/cell-map.js';
import { cellCount, type Mesh } from '../mesh/mesh.js';
import type { Problem } from '../problem/problem.js';
import type { ResolvedExact } from '../problem/resolve.js';
import { ErrorSums, pointQueries, truthOf } from '../problem/solution-parts.js';
import type { Solution, SurfacePanel } from '../problem/solution.js';
import { cellQuadrature, type Quadrature } from '../reference/quadrature.js';
import { coefficientField } from './borders.js';
import { enclosed } from './islands.js';
import { sampleOn } from './nodes.js';
import type { Panel } from './panel.js';
import type { Potential } from './potential.js';
import type { PanelProblem } from './problem.js';
import { cellOrder, viewingMesh } from './regions.js';
import { doubtsAbout } from './trust.js';

/** A rule for each cell of a viewing mesh. */
export function rulesOn(mesh: Mesh, { order, coordinates }: PanelProblem): Quadrature[] {
  const rule = cellQuadrature('triangle', Math.min(3 + Math.ceil(order / 3), 6));
  return Array.from({ length: cellCount(mesh) }, (_, cell) => {
    const map = mapCell(mesh, cell, rule.points);
    const around = (q: number): number => (coordinates === 'axisymmetric' ? 2 * Math.PI * map.points[2 * q] : 1);
    return { points: map.points, weights: rule.weights.map((weight, q) => weight * map.volume(q) * around(q)) };
  });
}

function fluxesOf(potential: Potential): Record<string, number> {
  const { system, layer } = potential;
  const sums = new Map<string, number>();
  const { electrodes } = system.problem;
  for (const panel of system.panels) {
    for (const name of panel.border.names.filter((name) => !electrodes.some((e) => e.name === name))) {
      const flux = potential.traceOn(panel).fluxes.reduce((sum, flux, j) => sum + flux * panel.measures[j], 0);
      sums.set(name, (sums.get(name) ?? 0) + flux);
    }
  }
  system.charges(layer).forEach((charge, k) => sums.set(electrodes[k].name, charge));
  return Object.fromEntries(sums);
}

function surfacePanel(potential: Potential, panel: Panel): SurfacePanel {
  const { border, piece, measures } = panel;
  return {
    names: border.names,
    path: Float64Array.from([0, 0.25, 0.5, 0.75, 1].flatMap((s) => border.curve.point(lerp(piece.t0, piece.t1, s)))),
    points: sampleOn(panel).points,
    measures,
    traces: () => potential.traceOn(panel),
  };
}

/** A potential as every method's kind of solution. */
export function solutionOf(
  potential: Potential,
  exact?: ResolvedExact,
  evaluate: Solution['evaluate'] = (points, beyond) => potential.evaluate(points, beyond),
): Solution {
  const { system, layer } = potential;
  const { problem, panels } = system;
  const { order, coordinates } = problem;
  const view = lazy(() => viewingMesh(problem));
  return {
    dimension: 2,
    coordinates,
    order,
    dofs: system.nodes.length,
    meshSize: panels.reduce((longest, { length }) => Math.max(longest, length), 0) || problem.size,
    warnings: doubtsAbout(potential),
    seconds: {},
    solver: { kind: 'dense', iterations: 0, backwardError: layer.backwardError, roundOff: system.roundOff },
    exact: exact?.value,
    piecewise: {
      get mesh() {
        return view();
      },
      order: cellOrder(problem),
      sample: (cell, reference) => evaluate(mapCell(view(), cell, reference).points, true),
    },
    panels: panels.map((panel) => surfacePanel(potential, panel)),
    ...pointQueries(2, evaluate, [coefficientField(problem)]),
    measure: () => (problem.domain ? enclosed(panels) : Infinity),
    errors(reference) {
      const sums = new ErrorSums(truthOf(reference, { mesh: view(), coordinates } as Problem, exact, 2));
      for (const { points, weights } of rulesOn(view(), problem)) sums.add(points, evaluate(points, true), weights);
      return sums.result();
    },
    fluxes: lazy(() => fluxesOf(potential)),
  };
}
