export { solveMagnetostatics } from './electrostatics/lazy.js';
export type {
  ComplexCapacitance,
  LossyConductorState,
  LossyLineParameters,
  LossySolution,
} from './electrostatics/lossy/solution.js';
export type { MagneticMaterial, MagnetostaticProblem, MagnetostaticSolution } from './electrostatics/magnetostatics.js';
export type { Conductor, ElectrostaticProblem, Material, PointCharge } from './electrostatics/problem.js';
export type { Capacitance, ConductorState, ElectrostaticSolution, LineParameters } from './electrostatics/solution.js';
export { solveElectrostatics } from './electrostatics/solve.js';
export { InputError, SolveError } from './errors.js';
export { EPS0, MU0 } from './expression/vocabulary.js';
export {
  circle,
  difference,
  ellipse,
  intersection,
  levelSet,
  path,
  polygon,
  polyline,
  rectangle,
  sphere,
  union,
} from './geometry/index.js';
export type { BoundaryPoint, Shape, Vector } from './geometry/shape.js';
export type { Complex } from './linalg/complex.js';
export { type Annulus, annulus } from './mesh/annulus.js';
export { box } from './mesh/box.js';
export { createMesh } from './mesh/create.js';
export { describeMesh } from './mesh/describe.js';
export type { CellBlock, Mesh, MeshGroup } from './mesh/mesh.js';
export { refine } from './mesh/refine.js';
export { generateMesh } from './mesher/generate.js';
export type { MeshOptions } from './mesher/options.js';
export { prepare, type PreparedProblem, type ProblemData } from './poisson/prepare.js';
export { solve } from './poisson/solve.js';
export { type Condition, dirichlet, type Enforcement, neumann, open, robin } from './problem/conditions.js';
export type { Datum, Field, PointFunction, Sample } from './problem/field.js';
export { formula } from './problem/formula.js';
export type { BoundaryJet, BoundaryPlace, Integrands, Jet } from './problem/integrands.js';
export type { OpenKind, OpenOptions } from './problem/open.js';
export type {
  Coordinates,
  Exact,
  MethodName,
  OnGrid,
  OnPanels,
  PointSource,
  Problem,
  SolveControl,
  SolverOptions,
} from './problem/problem.js';
export type {
  Conditioning,
  Embedding,
  Errors,
  FarField,
  LinearSystem,
  MatrixKind,
  Piecewise,
  PointValues,
  Solution,
  SolverReport,
  SurfacePanel,
} from './problem/solution.js';
export { type Element, lagrange, modal, wangBall } from './reference/element.js';
export { study } from './study/lazy.js';
export type { Run } from './study/run.js';
export type { StudyOptions } from './study/study.js';
export type { StudyResult } from './study/summary.js';
