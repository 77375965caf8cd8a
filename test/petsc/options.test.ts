import { expect, it } from 'vitest';
import { validateCase } from '../../src/case/schema.js';
import { petscOptions } from '../../src/petsc/options.js';

it('passes on the settings of outer and inner solvers', () => {
  const options = {
    ksp_type: 'fgmres',
    pc_hypre_boomeramg_relax_type_all: 'symmetric-SOR/Jacobi',
    pc_hypre_boomeramg_interp_type: 'ext+i',
    pc_gamg_threshold: '0.01,1e-3',
    mg_levels_1_ksp_max_it: '2',
    mg_coarse_sub_pc_type: 'lu',
  };
  expect(petscOptions(options)).toEqual(options);
  expect(petscOptions({ '-KSP_rtol': 1e-8, ksp_gmres_modifiedgramschmidt: true })).toEqual({
    ksp_rtol: '1e-8',
    ksp_gmres_modifiedgramschmidt: 'true',
  });
});

it.each([
  ['options_file', 'more'],
  ['dll_append', 'library'],
  ['start_in_debugger', true],
  ['log_view', true],
  ['ksp_view_mat', 'binary'],
  ['KSP_Monitor', true],
  ['ksp_converged_reason', true],
  ['mg_levels_ksp_monitor', true],
  ['pc_gamg_esteig_ksp_converged_reason', true],
  ['pc_mg_dump_binary', true],
  ['pc_mg_log', true],
  ['pc_python_type', 'module'],
  ['pc_type', 'python'],
  ['sub_ksp_type', 'python'],
  ['pc_asm_sub_mat_type', 'aij'],
  ['sub_pc_factor_mat_solver_type', 'matlab'],
  ['mat_mumps_icntl_22', 1],
  ['mat_mumps_icntl_3', 7],
  ['pc_gamg_type', 'library.so:create'],
  ['pc_gamg_type', 'agg -log_view'],
  ['pc_gamg_type', '../agg'],
  ['pc_type lu -log_view', true],
  ['ksp_rtol', [1]],
  ['ksp_rtol', null],
])('refuses %s: %s, and names it', (name, value) => {
  expect(() => petscOptions({ [name]: value })).toThrow(`solver.options.${name}: `);
});

it('refuses a program or a bad option in a case before any solve', () => {
  const base = { mesh: { box: { min: [0], max: [1], cells: 2 } }, element: { order: 1 } };
  const withSolver = (solver) => () => validateCase({ ...base, solver: { kind: 'petsc', ...solver } });
  for (const key of ['launcher', 'python', 'scratch']) expect(withSolver({ [key]: 'x' })).toThrow('Unknown key');
  expect(withSolver({ options: { pc_type: 'gamh' } })).toThrow('Did you mean "gamg"?');
  expect(withSolver({ options: '-pc_type lu' })).toThrow('such as { pc_type: gamg }');
  expect(withSolver({ ranks: 0 })).toThrow('solver.ranks');
});
