import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const shipped = (name: string) => readFileSync(new URL(`../../meshes/${name}`, import.meta.url));

export const runs = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;

export function inTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'lobatto-'));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export interface Encoding {
  version: '2.2' | '4.0' | '4.1';
  binary?: boolean;
  bigEndian?: boolean;
  sizeBytes?: number;
}

export const ENCODINGS: Encoding[] = (['2.2', '4.0', '4.1'] as const).flatMap((version) => [
  { version },
  { version, binary: true },
  { version, binary: true, bigEndian: true },
  ...(version === '4.1' ? [{ version, binary: true, sizeBytes: 4 }] : []),
]);

// Lines of `kinds|numbers`. A number is an int, a size_t or a double by its letter; the last letter repeats.
const NODES = ['900 0 0 5', '7 1 0 5', '31 1 1 5', '4 0 1 5', '12 2.5 0 5', '8 9 9 9'];
const BODIES = {
  '2.2': `$Nodes\n6\n${NODES.map((node) => `id|${node}`).join('\n')}\n$EndNodes\n$Elements\n4\nELEMENTS\n$EndElements`,
  '4.0': `$Entities
s|1 1 2 0
idddddds|1 9 9 9 9 9 9 0
iddddddsisi|1 0 0 5 0 1 5 1 -3 1 1
iddddddsiis|1 0 0 5 1 1 5 2 3 6 0
idddddds|2 1 0 5 2.5 1 5 0 0
$EndEntities
$Nodes
s|1 6
iiis|1 2 1 6
${NODES.map((node) => `id|${node} 0.25 0.5`).join('\n')}
$EndNodes
$Elements
s|3 3
iiis|1 1 1 1
i|50 4 900
iiis|1 2 3 1
i|20 900 7 31 4
iiis|2 2 2 1
i|10 7 31 12
$EndElements`,
  '4.1': `$Entities
s|1 1 2 0
iddds|1 9 9 9 0
iddddddsisi|1 0 0 5 0 1 5 1 -3 1 1
iddddddsiis|1 0 0 5 1 1 5 2 3 6 0
idddddds|2 1 0 5 2.5 1 5 0 0
$EndEntities
$Nodes
s|1 6 4 900
iiis|2 1 1 6
${NODES.map((node) => `s|${node.split(' ')[0]}`).join('\n')}
${NODES.map((node) => `d|${node.replace(/^\d+ /, '')} 0.25 0.5`).join('\n')}
$EndNodes
$Elements
s|3 3 10 50
iiis|1 1 1 1
s|50 4 900
iiis|2 1 3 1
s|20 900 7 31 4
iiis|2 2 2 1
s|10 7 31 12
$EndElements`,
};
const ELEMENTS_2 = {
  text: '50 1 2 -3 1 4 900\n20 3 2 3 1 900 7 31 4\n21 3 4 6 1 1 2 7 31 4 900\n10 2 0 7 31 12',
  binary: 'i|1 1 2 50 -3 1 4 900\ni|3 2 2 20 3 1 900 7 31 4 21 6 1 7 31 4 900\ni|2 1 0 10 7 31 12',
};

/**
 * A unit square and a clockwise triangle at z = 5, with sparse unordered tags, an unused node, a negative physical tag,
 * overlapping groups, one name in two dimensions, an unknown section, and parametric nodes or a repeated cell.
 */
export function sampleFile({ version, binary = false, bigEndian = false, sizeBytes = 8 }: Encoding) {
  const text = `$MeshFormat
${version} ${Number(binary)} ${sizeBytes}${binary ? '\ni|1' : ''}
$EndMeshFormat
$Notes
$Nodes are "below"
$EndNotes
$PhysicalNames
2
1 3 "côté d’entrée"
2 3 "côté d’entrée"
$EndPhysicalNames
${BODIES[version].replace('ELEMENTS', ELEMENTS_2[binary ? 'binary' : 'text'])}`;
  const encode = (kind: string, value: number) => {
    const bytes = Buffer.alloc(kind === 'd' ? 8 : kind === 's' ? sizeBytes : 4);
    if (kind === 'd') bytes.writeDoubleLE(value);
    else bytes.writeInt32LE(value);
    return bigEndian ? bytes.reverse() : bytes;
  };
  const parts = text.split('\n').flatMap((line, index, lines) => {
    const [kinds, numbers] = line.split('|');
    if (!binary || !numbers)
      return Buffer.from(`${binary && lines[index - 1]?.includes('|') ? '\n' : ''}${numbers ?? line}\n`);
    return numbers.split(' ').map((word, k) => encode(kinds[Math.min(k, kinds.length - 1)], Number(word)));
  });
  return Buffer.concat(parts);
}
