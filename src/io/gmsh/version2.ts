// The sections of MSH 2, whose counts are lines of text even in a binary file.
import type { Contents } from './contents.js';

function readNodes(contents: Contents, parametric: boolean): void {
  const { scanner } = contents;
  const count = scanner.counted(scanner.textInteger(), 'nodes', 4);
  scanner.restOfLine();
  for (let node = 0; node < count; node++) {
    scanner.beginRecord();
    contents.nodeTags.push(scanner.binary ? scanner.int() : scanner.size());
    contents.readCoordinates();
    if (parametric) {
      const dimension = scanner.int();
      scanner.int();
      scanner.skipDoubles(dimension === 1 || dimension === 2 ? dimension : 0);
    }
    scanner.endRecord();
  }
}

/** Reads an element's tags and returns the first, which is its physical group. */
function readPhysical({ scanner }: Contents, tags: number): number {
  const physical = tags > 0 ? scanner.int() : 0;
  for (let k = 1; k < tags; k++) scanner.int();
  return physical;
}

function readElements(contents: Contents): void {
  const { scanner } = contents;
  let left = contents.countElements(scanner.textInteger());
  scanner.restOfLine();
  contents.indexNodes();
  for (; left > 0 && !scanner.binary; left--) {
    const offset = scanner.beginRecord();
    scanner.size();
    const list = contents.listOf(scanner.int());
    contents.readElement(list, readPhysical(contents, scanner.counted(scanner.int(), 'tags')), offset);
  }
  while (left > 0) {
    const list = contents.listOf(scanner.int());
    const count = scanner.counted(scanner.int(), 'elements');
    if (count > left) throw scanner.error(`A block has ${count} elements, but the header leaves room for ${left}.`);
    const tags = scanner.counted(scanner.int(), 'tags');
    for (let element = 0; element < count; element++, left--) {
      const offset = scanner.beginRecord();
      scanner.int();
      contents.readElement(list, readPhysical(contents, tags), offset);
    }
  }
}

export const VERSION_2_SECTIONS = new Map<string, (contents: Contents) => void>([
  ['Nodes', (contents) => readNodes(contents, false)],
  ['ParametricNodes', (contents) => readNodes(contents, true)],
  ['Elements', readElements],
]);
