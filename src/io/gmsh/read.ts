import { InputError } from '../../errors.js';
import { MAX_MESH_BYTES } from '../../mesh/limits.js';
import type { Mesh } from '../../mesh/mesh.js';
import { decodeText, utf16Encoding } from '../text.js';
import { buildMesh } from './build.js';
import { Contents } from './contents.js';
import { Scanner } from './scanner.js';
import { VERSION_2_SECTIONS } from './version2.js';
import { VERSION_4_SECTIONS } from './version4.js';

const SAVE_AGAIN = 'Save it from Gmsh with "-format msh41".';

/** The bytes without a byte-order mark, and in UTF-8 if they were in UTF-16. */
function narrowed(bytes: Uint8Array, file?: string): Uint8Array {
  const wide = utf16Encoding(bytes.subarray(0, 8));
  const limit = wide ? MAX_MESH_BYTES / 2 : MAX_MESH_BYTES;
  if (bytes.length > limit)
    throw new InputError(`The file is larger than the limit of ${limit / 2 ** 20} MiB.`, { file });
  if (wide) return new TextEncoder().encode(decodeText(bytes, file));
  const skip = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  return new Uint8Array(bytes.buffer, bytes.byteOffset + skip, bytes.length - skip);
}

function readFormat(contents: Contents): void {
  const { scanner } = contents;
  const written = scanner.word();
  const version = Number(written);
  if (version >= 2 && version < 3) contents.version = '2';
  else if (version === 4 || version === 4.1) contents.version = version === 4 ? '4.0' : '4.1';
  else throw scanner.error(`MSH version "${written}" is not supported, only 2.2, 4.0 and 4.1. ${SAVE_AGAIN}`);
  const [encoding, size] = [scanner.textInteger(), scanner.textInteger()];
  if (encoding !== 0 && encoding !== 1)
    throw scanner.error(`The file type must be 0 (text) or 1 (binary), not ${encoding}.`);
  if (encoding === 1 && size !== 8 && (size !== 4 || contents.version !== '4.1')) {
    throw scanner.error(`A data size of ${size} bytes is not supported. ${SAVE_AGAIN}`);
  }
  scanner.restOfLine();
  scanner.binary = encoding === 1;
  if (!scanner.binary) return;
  scanner.sizeBytes = size;
  scanner.littleEndian = scanner.bytes[scanner.at] === 1;
  if (scanner.int() !== 1) throw scanner.error('The header says that the file is binary, but no binary 1 follows it.');
}

function readNames({ scanner, names }: Contents): void {
  for (let left = scanner.counted(scanner.textInteger(), 'names'); left > 0; left--) {
    scanner.more();
    const line = scanner.restOfLine();
    const text = line.length > 4096 || line.includes(0) ? '' : decodeText(line).trim();
    // MSH 2.0 gives no dimension.
    const match = /^(?:([0-3])\s+)?-?(\d+)\s+(?:"(.*)"|([^"\s]+))$/.exec(text);
    if (!match) throw scanner.error('Expected a physical name: a dimension, a tag and a name in double quotes.');
    const name = (match[3] ?? match[4]).normalize();
    if (name !== '')
      for (const table of match[1] ? [names[Number(match[1])]] : names) table.set(Number(match[2]), name);
  }
}

function checkOpening(scanner: Scanner): void {
  if (!scanner.more()) throw new InputError('The file is empty.', { file: scanner.file });
  const word = scanner.word();
  scanner.at = 0;
  if (word === '$NOD') throw scanner.error(`MSH version 1 is not supported. ${SAVE_AGAIN}`);
  if (word.startsWith('$')) return;
  const hint = /\.geo$/i.test(scanner.file ?? '') ? ' Mesh the .geo file first, with "gmsh -2" or "gmsh -3".' : '';
  throw scanner.error(`This is not a Gmsh mesh: it starts with "${word.slice(0, 20)}", not "$MeshFormat".${hint}`);
}

function readSections(contents: Contents): void {
  const { scanner } = contents;
  const seen = new Set<string>();
  while (scanner.more()) {
    const word = scanner.word();
    scanner.restOfLine();
    if (!word.startsWith('$') || word.startsWith('$End')) continue;
    const name = (scanner.section = word.slice(1));
    const read = (contents.version === '2' ? VERSION_2_SECTIONS : VERSION_4_SECTIONS).get(name);
    if (read && !seen.has('MeshFormat')) throw scanner.error(`$MeshFormat must come before ${word}.`);
    if (name === 'MeshFormat' && !seen.has(name)) readFormat(contents);
    else if (name === 'PhysicalNames') readNames(contents);
    else if (read) read(contents);
    else scanner.skipSection();
    if (read || name === 'MeshFormat') seen.add(name);
    const end = scanner.word();
    if (end === `$End${name}`) continue;
    const cause =
      scanner.at < scanner.bytes.length
        ? 'The section holds more than its header announces, or is damaged.'
        : 'The file is cut short.';
    throw scanner.error(`Expected $End${name}, but found "${end}". ${cause}`);
  }
  if (!seen.has('Elements')) throw scanner.error('The file has no $Elements section. It may have been cut short.');
}

/** The mesh in the bytes of a Gmsh file: MSH 2.2, 4.0 or 4.1, as text or binary. `fileName` is for messages. */
export function parseGmsh(bytes: Uint8Array, fileName?: string): Mesh {
  if (!ArrayBuffer.isView(bytes))
    throw new InputError("Expected the file's bytes, as a Uint8Array.", { file: fileName });
  const contents = new Contents(new Scanner(narrowed(bytes, fileName), fileName));
  checkOpening(contents.scanner);
  readSections(contents);
  try {
    return buildMesh(contents);
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: fileName }) : error;
  }
}
