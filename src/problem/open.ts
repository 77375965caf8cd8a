import { InputError, type KeyPath, suggest } from '../errors.js';
import type { Vector } from '../geometry/shape.js';

/** docs/open-boundaries.md says what each kind assumes, and which methods have it. */
// prettier-ignore
export const OPEN_KINDS = [
  'kelvin', 'green', 'waveguide', 'abc1', 'abc2', 'abc3', 'abc-mix', 'harmonic-matching', 'boundary-potential',
] as const;
/** How the space beyond an open boundary is represented. */
export type OpenKind = (typeof OPEN_KINDS)[number];

/** Options of `open`. Each kind refuses those of the others. */
export interface OpenOptions {
  /** For `kelvin`: g, where u − g·x decays far away or, in the plane, stays bounded. */
  readonly appliedGradient?: Vector;
  /** For the `abc` kinds and `harmonic-matching`: the point about which u is expanded. By default the mesh's centre. */
  readonly origin?: Vector;
  /** For `harmonic-matching`: the highest degree of the harmonics. */
  readonly lmax?: number;
}

/** How the solution goes on beyond a boundary. */
export interface Opening extends OpenOptions {
  readonly kind: OpenKind;
}

export const DEFAULT_LMAX = 4;
const MAX_LMAX = 40;

/** The kinds that take each option. */
const TAKERS: Record<keyof OpenOptions, readonly OpenKind[]> = {
  appliedGradient: ['kelvin'],
  origin: ['abc1', 'abc2', 'abc3', 'abc-mix', 'harmonic-matching'],
  lmax: ['harmonic-matching'],
};

/** Refuses an opening that no method could use. `key` is that of its condition. */
export function checkOpening(opening: Opening, dimension: number, axisymmetric: boolean, key: KeyPath): void {
  const { kind, ...options } = opening;
  if (!OPEN_KINDS.includes(kind))
    throw new InputError(`Unknown kind of open boundary "${kind}". ${suggest(`${kind}`, OPEN_KINDS)}`, { key });
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const refuse = (reason: string): InputError => new InputError(reason, { key: [...key, name] });
    if (!Object.hasOwn(TAKERS, name)) throw refuse(`Unknown key. ${suggest(name, Object.keys(TAKERS))}`);
    const takers = TAKERS[name as keyof OpenOptions];
    if (!takers.includes(kind)) throw refuse(`This is no option of "${kind}", only of "${takers.join('", "')}".`);
    if (name === 'lmax') {
      if (Number.isInteger(value) && Number(value) >= 0 && Number(value) <= MAX_LMAX) continue;
      throw refuse(`Expected a whole number from 0 to ${MAX_LMAX}, but found ${value}.`);
    }
    const vector = value as Vector;
    if (vector?.length !== dimension || !Array.from(vector).every(Number.isFinite))
      throw refuse(`Expected a list of ${dimension} finite numbers.`);
    if (axisymmetric && vector[0] !== 0)
      throw refuse(`In a body of revolution this must lie along the axis, as [0, ${vector[1]}] does.`);
  }
}

/** Equal for two openings that give the same matrix. */
export const openingLabel = (opening?: Opening): string =>
  opening ? `${opening.kind};${Array.from(opening.origin ?? [])};${opening.lmax ?? DEFAULT_LMAX}` : '';
