import { InputError, type KeyPath } from '../errors.js';
import { checkKeys, isRecord, mismatch } from '../problem/validate.js';

/** What a sample is drawn from. A list is [low, high]. */
export type Distribution =
  | { readonly uniform: readonly number[] }
  | { readonly logUniform: readonly number[] }
  | { readonly normal: { readonly mean: number; readonly deviation: number } };

/** Seeded random values, the same for every combination of the varied keys. */
export interface Samples<Key extends string = string> {
  readonly count: number;
  /** Default 1. A sample depends on the seed, the key and its own number alone, so a larger count only adds to them. */
  readonly seed?: number;
  readonly draw: Readonly<Record<Key, Distribution>>;
}

function checkDistribution(distribution: Distribution, key: KeyPath): void {
  checkKeys(distribution, ['uniform', 'logUniform', 'normal'], key);
  const kinds = Object.keys(distribution);
  if (kinds.length !== 1) throw mismatch('one distribution, such as { uniform: [0, 1] }', distribution, key);
  const refuse = (reason: string): InputError => new InputError(reason, { key: [...key, kinds[0]] });
  if ('normal' in distribution) {
    const { mean, deviation } = distribution.normal ?? {};
    if (Number.isFinite(mean) && Number.isFinite(deviation) && deviation > 0) return;
    throw refuse('Give a finite "mean" and a positive "deviation".');
  }
  const ends = 'uniform' in distribution ? distribution.uniform : distribution.logUniform;
  if (!Array.isArray(ends) || ends.length !== 2 || !ends.every(Number.isFinite) || !(ends[0] < ends[1])) {
    throw refuse('Give the two ends as finite numbers, the lower one first.');
  }
  if ('logUniform' in distribution && ends[0] <= 0) throw refuse('Both ends must be positive.');
}

export function checkSamples(samples: Samples): void {
  checkKeys(samples, ['count', 'seed', 'draw'], ['samples']);
  const { count, seed = 1, draw } = samples;
  if (!Number.isInteger(count) || count < 1)
    throw mismatch('a whole number of at least 1', count, ['samples', 'count']);
  if (!Number.isSafeInteger(seed)) throw mismatch('a whole number', seed, ['samples', 'seed']);
  if (!isRecord(draw) || Object.keys(draw).length === 0) {
    throw mismatch('at least one key with its distribution', draw, ['samples', 'draw']);
  }
  for (const [key, distribution] of Object.entries(draw)) checkDistribution(distribution, ['samples', 'draw', key]);
}

/** The finaliser of SplitMix64: Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators". */
function mix(state: bigint): bigint {
  let z = BigInt.asUintN(64, state);
  z = BigInt.asUintN(64, (z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
  z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
  return z ^ (z >> 31n);
}

/** Numbers uniform in (0, 1), in a sequence that `name` fixes. */
function uniformStream(name: string): () => number {
  let state = [...name].reduce((hash, character) => mix(hash + BigInt(character.charCodeAt(0))), 0n);
  return () => (Number(mix((state += 0x9e3779b97f4a7c15n)) >> 12n) + 0.5) / 2 ** 52;
}

function drawOne(distribution: Distribution, next: () => number): number {
  if ('normal' in distribution) {
    // Box and Muller's transform.
    const { mean, deviation } = distribution.normal;
    return mean + deviation * Math.sqrt(-2 * Math.log(next())) * Math.cos(2 * Math.PI * next());
  }
  const between = ([low, high]: readonly number[]): number => low + (high - low) * next();
  return 'uniform' in distribution
    ? between(distribution.uniform)
    : Math.exp(between(distribution.logUniform.map(Math.log)));
}

export function drawSamples({ count, seed = 1, draw }: Samples): Record<string, number>[] {
  const streams = Object.keys(draw).map((key) => ({ key, next: uniformStream(`${seed} ${key}`) }));
  return Array.from({ length: count }, () =>
    Object.fromEntries(streams.map(({ key, next }) => [key, drawOne(draw[key], next)])),
  );
}
