/** A path of keys into a problem or a case file, such as `['boundaries', 'rim']`. */
export type KeyPath = readonly (string | number)[];

/** Where a fault lies: whichever of these the code that found it knows. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly key?: KeyPath;
}

function describePlace({ file, line, column, key }: Place): string {
  const position = file === undefined ? line && `line ${line}` : [file, line, line && column].filter(Boolean).join(':');
  return [position, key?.join('.')].map((part) => (part ? `${part}: ` : '')).join('');
}

/** The input is at fault. The message gives the place, the cause and, where one is known, the mend. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** The message without the place. */
  readonly reason: string;
  readonly place: Place;

  constructor(reason: string, place: Place = {}) {
    super(describePlace(place) + reason);
    this.reason = reason;
    this.place = place;
  }

  /** The same fault, with what an outer layer knows about its place. */
  at(place: Place): InputError {
    return new InputError(this.reason, { ...this.place, ...place });
  }
}

/** The input was well formed, but no trustworthy solution came of it. */
export class SolveError extends Error {
  override readonly name = 'SolveError';
}

/** A point as messages print it. */
export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (x) => Number(x.toPrecision(5))).join(', ')})`;
}

/** Edits that turn a into b, a swap of two neighbours counting as one. */
function editDistance(a: string, b: string): number {
  const d = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      d[i][j] = Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, d[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
      }
    }
  }
  return d[a.length][b.length];
}

/** A sentence that offers the valid word nearest to a misspelt one, or lists the valid words if none is near. */
export function suggest(word: string, valid: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase();
  const distances = valid.map((candidate) => editDistance(typed, candidate.slice(0, 64).toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b), Infinity);
  if (least <= Math.max(1, typed.length / 3)) return `Did you mean "${valid[distances.indexOf(least)]}"?`;
  const listed = valid.slice(0, 40).map((name) => `"${name}"`);
  return valid.length === 0 ? '' : `Choose from ${listed.join(', ')}${valid.length > 40 ? ', …' : ''}.`;
}
