// Cleans up after a PETSc solve whose own process or thread has ended without doing so, as on Ctrl-C. Its argument is
// the solve's folder, and its input is the launcher's process number, then 0 once that has ended. The end of the input
// tells that the solve is gone. It is plain JavaScript so that it runs from the sources and from the package alike.
import { rmSync } from 'node:fs';

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
let input = '';
for await (const chunk of process.stdin) input += chunk;

const launcher = Number(input.trim().split('\n').at(-1));
try {
  if (launcher > 1) process.kill(-launcher, 'SIGTERM');
} catch {
  // It has ended by itself.
}
rmSync(process.argv[2], { recursive: true, force: true, maxRetries: 10 });
