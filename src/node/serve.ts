// Serves a folder of static files to this machine alone.
import { readdir, readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { extname, join } from 'node:path';
import { InputError } from '../errors.js';

export const LOOPBACK = '127.0.0.1';

const TYPES: Record<string, string | undefined> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/** The page states the rest of its policy itself, so that it holds on any host. */
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'; connect-src 'none'",
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-cache',
};

/** Another site's name may be made to resolve to loopback. Any port will do, since a tunnel changes it. */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

/** The folder's own plain files by URL path. They are read once, so no request ever names a path on the disk. */
async function readSite(folder: string): Promise<Map<string, Buffer>> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const site = new Map<string, Buffer>();
  for (const entry of entries) if (entry.isFile()) site.set(`/${entry.name}`, await readFile(join(folder, entry.name)));
  if (!site.has('/index.html'))
    throw new InputError('The playground is not built. Run "npm run build".', { file: folder });
  return site;
}

function answer(
  site: Map<string, Buffer>,
  { method, url = '', headers }: IncomingMessage,
  response: ServerResponse,
): void {
  const send = (status: number, body: string | Buffer, type = 'text/plain', more = {}): void => {
    const content = { 'Content-Type': `${type}; charset=utf-8`, 'Content-Length': Buffer.byteLength(body) };
    response.writeHead(status, { ...HEADERS, ...content, ...more }).end(body);
  };
  if (!OWN_HOST.test(headers.host ?? '')) return send(403, `This server answers only as localhost or ${LOOPBACK}.\n`);
  if (method !== 'GET' && method !== 'HEAD')
    return send(405, 'Only GET and HEAD.\n', undefined, { Allow: 'GET, HEAD' });
  const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
  const file = site.get(path);
  return file ? send(200, file, TYPES[extname(path)]) : send(404, 'Not found.\n');
}

/** Resolves once the server listens. Port 0 takes any free one. */
export async function serveFolder(folder: string, port: number): Promise<Server> {
  const site = await readSite(folder);
  const server = createServer((request, response) => answer(site, request, response));
  return new Promise((resolve, reject) => {
    server.once('error', (error: NodeJS.ErrnoException) => {
      const cause = { EADDRINUSE: 'is taken by another program', EACCES: 'is not open to this user' }[error.code ?? ''];
      reject(
        cause
          ? new InputError(`Port ${port} ${cause}. Choose another with --port, or any free one with --port 0.`)
          : error,
      );
    });
    server.listen(port, LOOPBACK, () => resolve(server));
  });
}
