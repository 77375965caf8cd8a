import { spawnSync } from 'node:child_process';

export const DRIVER = 'src/node/petsc-driver.py';

/** Open MPI refuses root, and more ranks than cores, unless it is told. */
export const MPI_ENVIRONMENT = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
  PRTE_MCA_rmaps_default_mapping_policy: ':oversubscribe',
  // Local ranks need no network, whose probing takes most of the start.
  OMPI_MCA_pml: 'ob1',
  OMPI_MCA_btl: 'self,vader',
  OPENBLAS_NUM_THREADS: '1',
};

const runs = (command, ...args) => spawnSync(command, args).status === 0;
export const PYTHON = ['/usr/bin/python3', 'python3'].find((python) => runs(python, DRIVER, '--check'));
export const withoutPetsc = process.env.CI !== 'true' && !(PYTHON && runs('mpiexec', '--version'));
