import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { InputError } from '../errors.js';
import { LOOPBACK, serveFolder } from '../node/serve.js';
import { print, printNote } from './terminal.js';

const SITE = fileURLToPath(new URL('../playground', import.meta.url));

/** `lobatto serve`. It runs until it is interrupted. */
export async function serveCommand({ port }: { readonly port: string }): Promise<void> {
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new InputError(`Expected a whole number from 0 to 65535, but found "${port}".`, { file: '--port' });
  }
  const server = await serveFolder(SITE, Number(port));
  print(`The playground is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  printNote('Press Ctrl+C to stop.');
}
