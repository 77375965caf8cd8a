// The sections of MSH 4.0 and 4.1, in which nodes and elements come in blocks, one for each entity of the model.
import type { Contents } from './contents.js';
import type { Scanner } from './scanner.js';

/** MSH 4.1 widened some numbers from `int` to `size_t`. */
const widened = ({ scanner, version }: Contents): number =>
  version === '4.1' || !scanner.binary ? scanner.size() : scanner.int();

function readTags(scanner: Scanner, count: number): number[] {
  // A list far longer than any model's is a damaged count, which a large file might otherwise have room for.
  if (count > 1e7) throw scanner.error(`An entity cannot have ${count} tags. The file is damaged.`);
  return Array.from({ length: scanner.counted(count, 'tags') }, () => scanner.int());
}

function readEntities(contents: Contents, partitioned: boolean): void {
  const { scanner, version } = contents;
  if (partitioned) {
    widened(contents);
    readTags(scanner, 2 * widened(contents));
  }
  const counts = [0, 1, 2, 3].map(() => scanner.counted(scanner.size(), 'entities', 5));
  counts.forEach((count, dimension) => {
    for (let entity = 0; entity < count; entity++) {
      const tag = scanner.int();
      const parentDimension = partitioned ? scanner.int() : dimension;
      if (partitioned) {
        scanner.int();
        readTags(scanner, widened(contents));
      }
      scanner.skipDoubles(dimension === 0 && version === '4.1' ? 3 : 6);
      const physicals = readTags(scanner, scanner.size());
      if (dimension > 0) readTags(scanner, scanner.size());
      // A cut between partitions inherits the tags of the region it runs through, which mean nothing in its dimension.
      contents.physicals[dimension].set(tag, parentDimension === dimension ? physicals : []);
    }
  });
}

/** Reads a section of blocks. `readBlock` goes on from a block's entity, and returns how many things it read. */
function readBlocks(
  contents: Contents,
  things: string,
  readBlock: (dimension: number, entity: number) => number,
): void {
  const { scanner, version } = contents;
  const blocks = scanner.counted(scanner.size(), 'blocks', 4);
  const header = scanner.start;
  const total =
    things === 'nodes' ? scanner.counted(scanner.size(), things, 4) : contents.countElements(scanner.size());
  if (version === '4.1') for (let bound = 0; bound < 2; bound++) scanner.size();
  let found = 0;
  for (let block = 0; block < blocks; block++) {
    const [first, second] = [scanner.int(), scanner.int()];
    const [dimension, entity] = version === '4.1' ? [first, second] : [second, first];
    if (dimension < 0 || dimension > 3) throw scanner.error(`A block of ${things} cannot have dimension ${dimension}.`);
    found += readBlock(dimension, entity);
  }
  // Gmsh itself counts some nodes twice. A node that is really missing shows when an element asks for it.
  if (found === total || things === 'nodes') return;
  throw scanner.error(`The header announces ${total} ${things}, but the blocks hold ${found}.`, header);
}

function readNodes(contents: Contents): void {
  const { scanner, version, nodeTags } = contents;
  readBlocks(contents, 'nodes', (dimension) => {
    const parameters = scanner.int() ? dimension : 0;
    const count = scanner.counted(scanner.size(), 'nodes', 4);
    if (version === '4.1') for (let node = 0; node < count; node++) nodeTags.push(scanner.size());
    for (let node = 0; node < count; node++) {
      scanner.beginRecord();
      if (version === '4.0') nodeTags.push(widened(contents));
      contents.readCoordinates();
      scanner.skipDoubles(parameters);
      scanner.endRecord();
    }
    return count;
  });
}

function readElements(contents: Contents): void {
  const { scanner } = contents;
  contents.indexNodes();
  readBlocks(contents, 'elements', (_, entity) => {
    const list = contents.listOf(scanner.int());
    const count = contents.countElements(scanner.size());
    for (let element = 0; element < count; element++) {
      const offset = scanner.beginRecord();
      widened(contents);
      contents.readElement(list, entity, offset);
    }
    return count;
  });
}

export const VERSION_4_SECTIONS = new Map<string, (contents: Contents) => void>([
  ['Entities', (contents) => readEntities(contents, false)],
  ['PartitionedEntities', (contents) => readEntities(contents, true)],
  ['Nodes', readNodes],
  ['Elements', readElements],
]);
