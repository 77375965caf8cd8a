// What is measured for the rows of each group. Every measurement has a fresh process.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { fastestPeer } from './peer.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const RELAXED_SIMD = '--experimental-wasm-relaxed-simd';

const node = (args, threads) =>
  execFileSync(process.execPath, args, {
    cwd: ROOT,
    env: { ...process.env, LOBATTO_THREADS: String(threads) },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });

function ours({ name }, threads, { quick, flags }, request = {}) {
  const json = JSON.stringify({ name, quick, repeats: quick ? 1 : 4, ...request });
  return JSON.parse(node([...flags, 'bench/child.js', json], threads));
}

const onBothCounts = (row, settings) => ({ two: ours(row, 2, settings), one: ours(row, 1, settings) });

async function peer(row, { error }, { quick }, options) {
  return fastestPeer((await row.prepare()).peer, { error, repeats: quick ? 0 : 4, ...options });
}

/** By group: `(row, settings)` to its results, where `two` and `one` are ours on so many threads. */
export const MEASURES = {
  async peer(row, settings) {
    const results = onBothCounts(row, settings);
    if (!settings.withPeer) return results;
    const oneRank = await peer(row, results.two, settings, { ranks: 1 });
    const cap = oneRank.best && 1.5 * oneRank.best + 0.5;
    return { ...results, oneRank, twoRanks: await peer(row, results.two, settings, { ranks: 2, cap }) };
  },
  methods: (row, settings) => ({
    ...onBothCounts(row, settings),
    fitted: row.fitted && ours(row, 2, settings, { fitted: true }),
  }),
  async curves(row, settings) {
    const two = ours(row, 2, settings);
    return { two, oneRank: settings.withPeer ? await peer(row, two, settings, { ranks: 1 }) : undefined };
  },
  scale: (row, settings) => ({ two: ours(row, 2, settings, { repeats: 0 }) }),
  kernels: (row, settings) => (row.sizes ? { one: ours(row, 1, settings) } : onBothCounts(row, settings)),
  startup({ args, label = `\`node ${args.join(' ')}\`` }, { quick }) {
    const times = Array.from({ length: quick ? 1 : 11 }, () => {
      const start = performance.now();
      node(args, 2);
      return (performance.now() - start) / 1000;
    }).sort((a, b) => a - b);
    return { label, best: times[0], median: times[times.length >> 1], times };
  },
};
