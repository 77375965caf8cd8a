// Prints the value, and whether worker threads answered any jobs on the way to it.
import { centreValue } from './disk.js';

let answers = 0;
process.on('worker', (worker) => worker.on('message', () => answers++));
console.log(await centreValue(96), answers > 0);
