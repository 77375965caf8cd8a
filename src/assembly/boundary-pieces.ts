import { formatPoint, InputError, suggest } from '../errors.js';
import type { BoundaryPart } from '../geometry/shape.js';
import { type Mesh, type MeshGroup, pointAt } from '../mesh/mesh.js';
import { entitiesOf, sideCell, sideFacet } from '../mesh/topology.js';

/** A stretch of the true boundary on which the same names, and so one condition, hold. */
export interface BoundaryPiece {
  readonly names: readonly string[];
  /** The key of the problem's `boundaries` that governs it, if any does. */
  readonly key?: string;
  /** The part of an embedded shape's boundary that it lies in, if any. */
  readonly part?: number;
  /** It lies between two cells, and is listed once from each. */
  readonly interior: boolean;
}

/** Matches the keys of a problem's `boundaries` with a mesh's groups and a shape's parts, and numbers the pieces. */
export class BoundaryPieces {
  readonly list: BoundaryPiece[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly partPieces: number[] = [];
  private readonly groups: MeshGroup[];
  private readonly groupKeys: (string | undefined)[];
  private readonly groupsOfFacet = new Map<number, number[]>();

  constructor(
    private readonly mesh: Mesh,
    private readonly parts: readonly BoundaryPart[],
    private readonly keys: readonly string[],
  ) {
    this.groups = mesh.groups.filter((group) => group.dimension === mesh.dimension - 1);
    const names = [...new Set([...parts.flatMap((part) => part.names), ...this.groups.map((group) => group.name)])];
    this.groupKeys = this.groups.map(({ name, tag }) => {
      const matches = keys.filter((key) => key === name || (key === `${tag}` && !names.includes(key)));
      if (matches.length < 2) return matches[0];
      throw new InputError(`"${name}" and ${tag} are the same group. Give it one condition.`, {
        key: ['boundaries', name],
      });
    });
    for (const key of keys)
      if (key !== '*' && !names.includes(key) && !this.groupKeys.includes(key)) this.refuse(key, names);
    this.groups.forEach((group, index) => this.noteFacets(group, index));
  }

  /** The facets of the groups that have a condition of their own. */
  conditionedFacets(): number[] {
    return [...this.groupsOfFacet].flatMap(([facet, groups]) =>
      groups.some((g) => this.groupKeys[g] !== undefined) ? [facet] : [],
    );
  }

  /** The piece for a part of the shape's boundary. */
  ofPart(part: number): number {
    return (this.partPieces[part] ??= this.number([], part, false));
  }

  /** The piece for a side of the mesh, which may also lie in a part of the shape's boundary. */
  ofSide(side: number, interior: boolean, part?: number): number {
    const { ofCell, stride } = entitiesOf(this.mesh, this.mesh.dimension - 1);
    const groups = this.groupsOfFacet.get(ofCell[sideCell(side) * stride + sideFacet(side)]);
    return this.number(groups ?? [], part, interior);
  }

  private number(groups: number[], part: number | undefined, interior: boolean): number {
    const label = `${groups};${part};${interior}`;
    if (!this.numbers.has(label)) {
      const partNames = part === undefined ? [] : this.parts[part].names;
      const key =
        partNames.find((name) => this.keys.includes(name)) ??
        this.groupKey(groups) ??
        this.keys.find((name) => name === '*');
      const names = [...new Set([...partNames, ...groups.map((g) => this.groups[g].name)])];
      this.numbers.set(label, this.list.push({ names, key, part, interior }) - 1);
    }
    return this.numbers.get(label) as number;
  }

  /** Where groups with conditions overlap, one that lies wholly within the others wins. */
  private groupKey(groups: number[]): string | undefined {
    const keys = [...new Set(groups.flatMap((g) => this.groupKeys[g] ?? []))];
    if (keys.length < 2) return keys[0];
    const keysByFacet = [...this.groupsOfFacet.values()].map((list) => list.map((g) => this.groupKeys[g]));
    const innermost = keys.filter((key) =>
      keysByFacet.every((here) => !here.includes(key) || keys.every((other) => here.includes(other))),
    );
    if (innermost.length === 1) return innermost[0];
    throw new InputError(
      `The groups "${keys[0]}" and "${keys[1]}" overlap, and each has a condition. Give the facets they share only one.`,
      {
        key: ['boundaries', keys[1]],
      },
    );
  }

  private noteFacets({ name, members, width }: MeshGroup, index: number): void {
    const facets = entitiesOf(this.mesh, this.mesh.dimension - 1);
    for (let at = 0; at < members.length; at += width) {
      const facet = facets.find(members.subarray(at, at + width));
      if (facet >= 0) this.groupsOfFacet.set(facet, [...(this.groupsOfFacet.get(facet) ?? []), index]);
      else if (this.groupKeys[index] !== undefined) {
        const place = formatPoint(pointAt(this.mesh.points, members[at], this.mesh.dimension));
        throw new InputError(
          `The group "${name}" has an element at ${place} that is not a side of any cell. Embed it in the mesh.`,
          {
            key: ['boundaries', this.groupKeys[index]],
          },
        );
      }
    }
  }

  private refuse(key: string, names: string[]): never {
    const other = this.mesh.groups.find(({ name, tag }) => key === name || key === `${tag}`);
    const advice =
      names.length > 0
        ? suggest(key, names)
        : 'No boundary here has a name: use "*", or name the shapes or the Gmsh groups.';
    const reason = other
      ? `The group "${key}" has dimension ${other.dimension}, but a condition needs one of dimension ${this.mesh.dimension - 1}.`
      : `There is no boundary named "${key}".`;
    throw new InputError(`${reason} ${advice}`, { key: ['boundaries', key] });
  }
}
