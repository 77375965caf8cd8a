// The examples that are built into the site.
import welcome from './welcome.yaml?raw';

const CASES = import.meta.glob<string>('../../docs/examples/*.yaml', { query: '?raw', import: 'default', eager: true });
const MESH_PATHS = Object.keys(import.meta.glob('../../meshes/*.msh', { query: '?raw', import: 'default' }));

export interface Example {
  readonly title: string;
  readonly text: string;
}

/** PETSc runs in processes of its own, and files other than the shipped meshes are not in the site. */
const runsInBrowser = (text: string): boolean =>
  !/\bkind: petsc/.test(text) &&
  [...text.matchAll(/\bfile: ([^\s,}]+)/g)].every(([, path]) => MESH_PATHS.includes(path));

function titleOf(path: string): string {
  const words = path.replace(/^.*\/|\.yaml$/g, '').replaceAll('-', ' ');
  return words[0].toUpperCase() + words.slice(1).replace(/^tudy /, 'tudy: ');
}

/** The results that an example states are left out, since the first edit would make them false. */
export const EXAMPLES: readonly Example[] = [
  { title: 'Drag a disk', text: welcome },
  ...Object.entries(CASES)
    .filter(([, text]) => runsInBrowser(text))
    .map(([path, text]) => ({
      title: titleOf(path),
      text: text.replace(/^# Gives .*\n/gm, '').replaceAll('../../meshes/', 'meshes/'),
    })),
];
