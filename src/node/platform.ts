// Importing this hands the library what only Node has.
import { useThreads } from '../linalg/parallel.js';
import { nodeThreads } from './threads.js';

useThreads(nodeThreads());
