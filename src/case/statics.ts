// Cases with an `electrostatics` or a `magnetostatics` key.
import type { LossySolution } from '../electrostatics/lossy/solution.js';
import type { MagnetostaticProblem, MagnetostaticSolution } from '../electrostatics/magnetostatics.js';
import type { ElectrostaticProblem } from '../electrostatics/problem.js';
import type { ElectrostaticSolution } from '../electrostatics/solution.js';
import { solveElectrostatics } from '../electrostatics/solve.js';
import { modelOf } from '../electrostatics/validate.js';
import { InputError } from '../errors.js';
import type { Shape } from '../geometry/shape.js';
import type { Mesh } from '../mesh/mesh.js';
import type { SolveControl } from '../problem/problem.js';
import { buildBoundaries, buildMesh } from './build.js';
import { buildShape } from './domain.js';
import type { CaseFiles } from './files.js';
import type { Case, ShapeSpec } from './schema.js';

/** A case's problem of either kind. */
export interface StaticProblem {
  readonly dimension: number;
  /** Throws what `solve` would for all that can be checked without a mesh of the shapes. */
  check(): unknown;
  solve(control?: SolveControl): Promise<ElectrostaticSolution | LossySolution | MagnetostaticSolution>;
}

type Shaped<B> = Omit<B, 'shape'> & { shape?: Shape };

function withShapes<B extends { shape?: ShapeSpec }>(
  bodies: Record<string, B> = {},
  dimension: number,
  group: readonly string[],
): Record<string, Shaped<B>> {
  const build = (name: string, shape?: ShapeSpec): Shape | undefined =>
    shape && buildShape(shape, dimension, [...group, name, 'shape']);
  return Object.fromEntries(
    Object.entries(bodies).map(([name, body]) => [name, { ...body, shape: build(name, body.shape) }]),
  );
}

async function meshOf(spec: Case, files: CaseFiles): Promise<ElectrostaticProblem['mesh']> {
  const { mesh } = spec;
  if ('size' in mesh) return { size: mesh.size / 2 ** (mesh.refine ?? 0) };
  if (!('annulus' in mesh)) return (await buildMesh(spec, files)) as Mesh;
  const reason = 'An annulus takes an "equation". For conductors and materials, use mesh: { size } and shapes.';
  throw new InputError(reason, { key: ['mesh', 'annulus'] });
}

export async function buildStatics(spec: Case, files: CaseFiles): Promise<StaticProblem> {
  const mesh = await meshOf(spec, files);
  const dimension = 'size' in mesh ? 2 : mesh.dimension;
  const common = {
    mesh,
    domain: spec.domain && buildShape(spec.domain, dimension, ['domain']),
    element: { basis: 'lagrange' as const, ...spec.element },
    boundaries: buildBoundaries(spec),
    enforce: spec.enforce,
    solver: spec.solver,
  };
  const { electrostatics, magnetostatics } = spec;
  if (magnetostatics) {
    const { magneticModel, solveMagnetostatics } = await import('../electrostatics/magnetostatics.js');
    const materials = withShapes(magnetostatics.materials, dimension, ['magnetostatics', 'materials']);
    const problem: MagnetostaticProblem = { ...common, ...magnetostatics, materials };
    return {
      dimension,
      check: () => magneticModel(problem),
      solve: (control) => solveMagnetostatics(problem, control),
    };
  }
  const problem: ElectrostaticProblem = {
    ...common,
    ...electrostatics,
    method: spec.method,
    coordinates: spec.coordinates,
    exact: spec.exact,
    conductors: withShapes(electrostatics?.conductors, dimension, ['electrostatics', 'conductors']),
    materials: withShapes(electrostatics?.materials, dimension, ['electrostatics', 'materials']),
  };
  return { dimension, check: () => modelOf(problem), solve: (control) => solveElectrostatics(problem, control) };
}
