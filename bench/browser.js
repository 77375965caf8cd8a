// Starts the built playground and a headless Chromium, for the benchmark and the tests.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

/** The browser that CHROMIUM names, or else one on the PATH. Undefined if there is none. */
export const CHROMIUM = (
  process.env.CHROMIUM ? [process.env.CHROMIUM] : ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath)
).find(existsSync);

export async function launchBrowser() {
  if (!CHROMIUM) throw new Error('No browser was found. Install Chromium, or set CHROMIUM to its path.');
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', '--disable-quic'] });
}

/** Runs `lobatto serve` on a free port. */
export function startServer() {
  const child = spawn(process.execPath, [MAIN, 'serve', '--port', '0']);
  let complaint = '';
  child.stderr.on('data', (text) => (complaint += text));
  return new Promise((resolve, reject) => {
    child.stdout.once('data', (text) => resolve({ url: /http:\S+/.exec(text)[0], stop: () => child.kill() }));
    child.once('close', () => reject(new Error(complaint)));
  });
}
