// The commands and their options.
import { createRequire } from 'node:module';
import { Command } from 'commander';

const require = createRequire(import.meta.url);

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

// Each command is loaded only when it is run, since loading takes most of the time of a small solve.
export const program = new Command('lobatto')
  .description('High-order finite and spectral elements for Poisson problems.')
  .version(require('../../package.json').version)
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride();

program
  .command('init')
  .description('write a commented starter case')
  .argument('[file]', 'the case file to write', 'case.yaml')
  .option('--kind <kind>', 'poisson, electrostatics, magnetostatics or study', 'poisson')
  .option('--force', 'replace the file if it is there')
  .action(async (path, options) => (await import('./init.js')).initCommand(path, options));

program
  .command('solve')
  .description('solve one case and print a summary')
  .argument('<case>', 'a case file, in YAML or JSON')
  .option('--set <key=value>', 'override a key of the case, as in element.order=8 (repeatable)', collect)
  .option('--out <dir>', 'write result.json, solution.vtu and pictures to this folder')
  .option('--cross-check', 'solve by finite and by boundary elements, and count the digits that agree')
  .option('--json', 'print the result alone, as JSON')
  .action(async (path, options) => (await import('./solve.js')).solveCommand(path, options));

program
  .command('study')
  .description("run the case's study, and print tables with rates")
  .argument('<case>', 'a case file with a "study" key')
  .option('--set <key=value>', 'override a key of the case (repeatable)', collect)
  .option('--out <dir>', 'save each run here, resume from here, and write tables, figures and a report')
  .option('--jobs <n>', 'how many runs at once (default: one for each core)')
  .option('--shard <i/n>', 'do only part i of n, from 1/n to n/n, for "lobatto merge" to gather')
  .option('--json', 'print the runs, rates and statistics alone, as JSON')
  .action(async (path, options) => (await import('./study.js')).studyCommand(path, options));

program
  .command('merge')
  .description("gather a study's saved runs into its tables, figures and report")
  .argument('<paths...>', 'folders written by "lobatto study --out", or runs-*.jsonl files from them')
  .option('--out <dir>', 'write tables, figures and a report to this folder')
  .option('--json', 'print the runs, rates and statistics alone, as JSON')
  .action(async (paths, options) => (await import('./merge.js')).mergeCommand(paths, options));

program
  .command('reproduce')
  .description('list the published experiments, or rerun some, with the published figures beside ours')
  .argument('[names...]', 'experiments, papers, or "all"')
  .option('--out <dir>', "write each experiment's tables, figures and source to this folder")
  .option('--json', 'print the list or the results alone, as JSON')
  .action(async (names, options) => (await import('./reproduce.js')).reproduceCommand(names, options));

program
  .command('export')
  .description('write the linear system, reference tables, boundary rule and mesh for other codes')
  .argument('<case>', 'a case file, in YAML or JSON')
  .requiredOption('--out <dir>', 'the folder to write to')
  .option('--only <parts>', 'some of system, reference, rule and mesh, with commas between')
  .option('--set <key=value>', 'override a key of the case (repeatable)', collect)
  .option('--json', 'print the list of files alone, as JSON')
  .action(async (path, options) => (await import('./export.js')).exportCommand(path, options));

program
  .command('mesh')
  .description('describe a Gmsh mesh')
  .argument('<file>', 'a .msh file')
  .option('--json', 'print the description alone, as JSON')
  .action(async (path, options) => (await import('./mesh.js')).meshCommand(path, options));

program
  .command('serve')
  .description('serve the playground to a browser on this machine')
  .option('--port <n>', 'the port, or 0 for any free one', '8173')
  .action(async (options) => (await import('./serve.js')).serveCommand(options));

// These three set the environment, from which a study's workers get them too.
const PETSC_FLAGS = [
  ['launcher', '<command>', 'what starts the ranks, such as "srun" (default: mpiexec)'],
  ['python', '<path>', 'a Python that has petsc4py'],
  ['scratch', '<dir>', 'a folder for temporary files that every node sees'],
];
for (const command of program.commands.filter((each) => each.registeredArguments[0]?.name() === 'case')) {
  for (const [name, value, meaning] of PETSC_FLAGS) {
    command.option(`--${name} ${value}`, `for the petsc solver: ${meaning}`);
    command.on(`option:${name}`, (text: string) => (process.env[`LOBATTO_${name.toUpperCase()}`] = text));
  }
}
