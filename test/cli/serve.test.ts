import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { serveFolder } from '../../src/node/serve.js';
import { workspace } from './fixtures.js';

const { lobatto, at } = workspace();
let server;

beforeAll(async () => {
  mkdirSync(at('site'));
  writeFileSync(at('site', 'index.html'), '<p>é');
  writeFileSync(at('site', 'page.js'), '');
  writeFileSync(at('outside.txt'), 'outside');
  symlinkSync(at('outside.txt'), at('site', 'link.txt'));
  server = await serveFolder(at('site'), 0);
});
afterAll(() => server.close());

const ask = (path, options = {}) =>
  new Promise<{ status; headers; body }>((resolve, reject) => {
    request({ host: '127.0.0.1', port: server.address().port, path, agent: false, ...options }, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, body });
    })
      .on('error', reject)
      .end();
  });

it('serves its folder on loopback', async () => {
  expect(server.address().address).toBe('127.0.0.1');
  expect(await ask('/?a=1')).toMatchObject({
    status: 200,
    body: '<p>é',
    headers: { 'content-type': 'text/html; charset=utf-8' },
  });
  expect((await ask('/page.js')).headers['content-type']).toMatch(/^text\/javascript/);
  expect(await ask('/', { method: 'HEAD' })).toMatchObject({
    status: 200,
    body: '',
    headers: { 'content-length': '5' },
  });
});

it.each(['/../outside.txt', '/%2e%2e/outside.txt', '/..%5coutside.txt', '/link.txt', '/%', '//'])(
  'has nothing at %s',
  async (path) => expect((await ask(path)).status).toBe(404),
);

it.each(['POST', 'PUT', 'DELETE', 'OPTIONS'])('refuses %s', async (method) =>
  expect(await ask('/', { method })).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD' } }),
);

it.each([
  ['localhost:9000', 200],
  ['other.test', 403],
  ['localhost.other.test', 403],
])('answers the Host header %s with %i', async (host, status) =>
  expect((await ask('/', { headers: { host } })).status).toBe(status),
);

it('says when the port is taken or no port, or the site is missing', async () => {
  const { port } = server.address();
  expect(lobatto('serve', '--port', `${port}`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(`Port ${port} is taken.*--port`),
  });
  expect(lobatto('serve', '--port', '70000')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('0 to 65535'),
  });
  await expect(serveFolder(at('absent'), 0)).rejects.toThrow(/not built/);
});
