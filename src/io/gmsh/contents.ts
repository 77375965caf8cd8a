import { InputError } from '../../errors.js';
import { checkMeshSize } from '../../mesh/limits.js';
import { type ElementType, elementType, refusalOfType } from './element-types.js';
import type { Scanner } from './scanner.js';

/** A typed array that grows with what is really read, so that no count in a header decides an allocation. */
class List<T extends Int32Array | Float64Array> {
  length = 0;
  private items: T;

  constructor(private readonly Items: new (length: number) => T) {
    this.items = new Items(64);
  }

  push(item: number): void {
    if (this.length === this.items.length) {
      const larger = new this.Items(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = item;
  }

  get array(): T {
    return this.items.subarray(0, this.length) as T;
  }
}

/** The elements of one type, in the order of the file. */
export interface ElementList {
  readonly type: ElementType;
  /** Positions in the list of nodes. */
  readonly nodes: List<Int32Array>;
  /** The entity of each element, or in MSH 2 its physical group. */
  readonly owners: List<Int32Array>;
  /** Where each stands in the file. */
  readonly offsets: List<Int32Array>;
}

/** Volumes and Jacobians overflow past this. */
const MAX_COORDINATE = 1e100;

function findSorted(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value ? low : -1;
}

/** What the sections of an MSH file say, whatever its version. */
export class Contents {
  version: '2' | '4.0' | '4.1' = '4.1';
  readonly nodeTags = new List(Float64Array);
  /** x, y and z of each node. */
  readonly coordinates = new List(Float64Array);
  /** By type number. */
  readonly elements = new Map<number, ElementList>();
  /** By dimension, the name of each physical tag. */
  readonly names = [0, 1, 2, 3].map(() => new Map<number, string>());
  /** By dimension, the physical tags of each entity. */
  readonly physicals = [0, 1, 2, 3].map(() => new Map<number, number[]>());
  private findNode: (tag: number) => number | undefined = () => undefined;
  private indexed = 0;

  constructor(readonly scanner: Scanner) {}

  /** Reads x, y and z. */
  readCoordinates(): void {
    for (let i = 0; i < 3; i++) {
      const x = this.scanner.double();
      if (!(Math.abs(x) <= MAX_COORDINATE)) throw this.scanner.error(`A node has the coordinate ${x}.`);
      this.coordinates.push(x);
    }
  }

  /** Prepares to find nodes by tag: in a table if the tags are dense, and otherwise by bisection. */
  indexNodes(): void {
    const [tags, xyz] = [this.nodeTags.array, this.coordinates.array];
    if (tags.length === this.indexed) return;
    this.indexed = tags.length;
    const dense = tags.every((tag) => tag >= 0 && tag <= 4 * tags.length);
    const sorted = dense ? undefined : tags.toSorted();
    const slot = (tag: number): number => (sorted ? findSorted(sorted, tag) : tag);
    const nodes = new Int32Array(dense ? 4 * tags.length + 1 : tags.length).fill(-1);
    tags.forEach((tag, node) => {
      const twin = nodes[slot(tag)];
      if (twin < 0) nodes[slot(tag)] = node;
      else if ([0, 1, 2].some((i) => xyz[3 * twin + i] !== xyz[3 * node + i])) {
        throw new InputError(`$Nodes defines node ${tag} twice, at different places.`, { file: this.scanner.file });
      }
    });
    this.findNode = (tag) => nodes[slot(tag)];
  }

  /** The list for a type number just read. */
  listOf(number: number): ElementList {
    let list = this.elements.get(number);
    if (list) return list;
    const type = elementType(number);
    if (!type) throw this.scanner.error(refusalOfType(number));
    list = { type, nodes: new List(Int32Array), owners: new List(Int32Array), offsets: new List(Int32Array) };
    this.elements.set(number, list);
    return list;
  }

  /** Reads the node tags that end the record of an element. */
  readElement(list: ElementList, owner: number, offset: number): void {
    const { scanner } = this;
    const wide = this.version === '4.1' || !scanner.binary;
    for (let k = 0; k < list.type.lattice.length; k++) {
      const tag = wide ? scanner.size() : scanner.int();
      const node = this.findNode(tag) ?? -1;
      if (node < 0) throw scanner.error(`An element uses node ${tag}, which no $Nodes section before it defines.`);
      list.nodes.push(node);
    }
    scanner.endRecord();
    list.owners.push(owner);
    list.offsets.push(offset);
  }

  /** Refuses an announced number of elements that is past the limit, or that the file has no room for. */
  countElements(count: number): number {
    checkMeshSize(this.scanner.counted(count, 'elements', 2), 0, { file: this.scanner.file });
    return count;
  }

  /** The physical tags of an element's owner. A negative tag only reverses an orientation. */
  groupsOf(dimension: number, owner: number): number[] {
    const tags = this.version === '2' ? [owner] : (this.physicals[dimension].get(owner) ?? []);
    return tags.filter((tag) => tag !== 0).map(Math.abs);
  }
}
