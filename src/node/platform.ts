// Importing this hands the library what only Node has.
import { useThreads } from '../linalg/parallel.js';
import { usePetsc } from '../petsc/runner.js';
import { nodeThreads } from './threads.js';

useThreads(nodeThreads());
usePetsc(async (control) => (await import('./petsc.js')).nodePetsc(control));
