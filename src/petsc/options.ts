// The PETSc options that a problem may set. A case file is data, but some options make PETSc load code, start programs,
// or read and write files. So names must be known as a solver's settings, and no value can spell a path or a viewer.
import { InputError, suggest } from '../errors.js';
import { describeValue, isRecord, mismatch } from '../problem/validate.js';

/** The prefixes of inner solvers, which take the same options as the outer one. */
const INNER = /^((sub|redundant|telescope|mg_coarse|mg_levels|pc_gamg_esteig|esteig)_(\d+_)?|ksp_(?=ksp_|pc_))*/;
const NAMES = [
  /^ksp_(type|rtol|atol|divtol|max_it|norm_type|pc_side|richardson_scale|lgmres_augment|gcr_restart|bcgsl_ell)$/,
  /^ksp_gmres_(restart|modifiedgramschmidt|classicalgramschmidt|cgs_refinement_type)$/,
  /^ksp_(cg_single_reduction|chebyshev_(eigenvalues|esteig|esteig_steps))$/,
  /^pc_(type|hypre_type)$/,
  /^pc_(hypre_boomeramg|gamg|mg|asm|gasm|bjacobi|jacobi|sor|factor|redundant|telescope)_[a-z0-9_]+$/,
  // Of MUMPS's controls, 1 to 4 name output units and 22 keeps the factors on disk.
  /^mat_mumps_(icntl_(6|7|8|10|12|13|14|23|24|28|29|35|36|38)|cntl_[1-7])$/,
];
/** The members of those families that write something, or that lead on to other objects' options. */
const OUTPUT = /view|monitor|print|dump|draw|plot|debug|file|python|_log(_|$)|_ksp_|mat_type/;

// prettier-ignore
const TYPES = new Map([
  ['ksp_type', [
    'cg', 'fcg', 'groppcg', 'pipecg', 'cr', 'minres', 'symmlq', 'gmres', 'fgmres', 'lgmres', 'dgmres', 'pgmres', 'gcr',
    'bcgs', 'bcgsl', 'fbcgs', 'ibcgs', 'bicg', 'cgs', 'tfqmr', 'richardson', 'chebyshev', 'preonly',
  ]],
  ['pc_type', [
    'none', 'jacobi', 'sor', 'bjacobi', 'asm', 'gasm', 'ilu', 'icc', 'lu', 'cholesky', 'svd', 'hypre', 'gamg', 'ml',
    'redundant', 'telescope', 'ksp',
  ]],
  ['pc_factor_mat_solver_type', [
    'petsc', 'mumps', 'superlu', 'superlu_dist', 'cholmod', 'umfpack', 'klu', 'pastix', 'strumpack', 'mkl_pardiso',
    'mkl_cpardiso',
  ]],
]);
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Such as `ext+i` or `symmetric-SOR/Jacobi`. */
const WORD = /^[a-z][\w+-]*(\/jacobi)?$/i;
const CODE_OR_VIEWER = /^(python|shell|matlab|ascii|binary|draw|socket|saws|hdf5|vtk)$/i;
const ELSEWHERE = 'Set any other in the environment variable PETSC_OPTIONS.';

function checkOption(name: string, value: unknown, key: readonly string[]): string {
  const own = name.replace(INNER, '');
  if (!NAMES.some((pattern) => pattern.test(own)) || OUTPUT.test(own)) {
    const allowed = 'Only settings of the solver are allowed here, such as ksp_type, pc_type or sub_pc_factor_levels.';
    throw new InputError(`This PETSc option is unknown or refused. ${allowed} ${ELSEWHERE}`, { key });
  }
  if (!['string', 'number', 'boolean'].includes(typeof value)) throw mismatch('a word, a number or true', value, key);
  const text = String(value);
  const types = TYPES.get(own);
  if (types && !types.includes(text)) {
    throw new InputError(`Unknown or refused value ${describeValue(value)}. ${suggest(text, types)} ${ELSEWHERE}`, {
      key,
    });
  }
  if (text.split(',').every((part) => NUMBER.test(part)) || (WORD.test(text) && !CODE_OR_VIEWER.test(text)))
    return text;
  throw mismatch('a plain word, or numbers with commas between', value, key);
}

/** The options as PETSc takes them, without the leading dash, which a name may have. */
export function petscOptions(options: unknown = {}): Record<string, string> {
  const key = ['solver', 'options'];
  if (!isRecord(options) || options instanceof Map) throw mismatch('options such as { pc_type: gamg }', options, key);
  return Object.fromEntries(
    Object.entries(options).map(([given, value]) => {
      const name = given.replace(/^-/, '').toLowerCase();
      return [name, checkOption(name, value, [...key, given])];
    }),
  );
}
