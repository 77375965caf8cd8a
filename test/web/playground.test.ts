// Drives the built playground in Chromium. Without one these are skipped, except in CI.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { CHROMIUM, launchBrowser, startServer } from '../../bench/browser.js';
import { fragmentOf } from '../../src/web/link.js';

/** u = 0.09 − |x − centre|², which order 2 holds exactly. */
const DISK = `# My disk
mesh: { box: { min: [0, 0], max: [1, 1], cells: 8, shape: triangle } }
domain: { circle: { center: [0.5, 0.5], radius: 0.3 }, name: rim } # the rim
element: { order: 2 }
equation: { source: 4 }
boundaries: { rim: { dirichlet: 0 } }
probes: [[0.5, 0.5]]
`;

if (!CHROMIUM) console.warn('The playground is not tested: no Chromium is on the PATH, and CHROMIUM is not set.');

describe.skipIf(!CHROMIUM && process.env.CI !== 'true')('the playground', () => {
  let server, browser, page;
  let complaints: string[] = [];

  beforeAll(async () => {
    server = await startServer();
    browser = await launchBrowser();
  }, 60_000);
  afterAll(async () => {
    server?.stop();
    await browser?.close();
  }, 60_000);
  afterEach(async () => {
    await page.context().close();
    expect(complaints).toEqual([]);
  }, 60_000);

  /** Any error, breach of the page's policy or request beyond the site fails the test. */
  async function open(text?: string, options = {}, url = server.url) {
    complaints = [];
    page = await (await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options })).newPage();
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on(
      'request',
      (request) => request.url().startsWith(url) || request.url().startsWith('blob:') || complaints.push(request.url()),
    );
    await page.goto(url + (text === undefined ? '' : await fragmentOf(text)));
  }
  const state = (name) => page.locator(`#status[data-state=${name}]`).waitFor();
  const shows = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
  const caseText = async () => (await page.locator('.cm-line').allTextContents()).join('\n');
  const centre = async () => parse(await caseText()).domain.circle.center;
  const probed = async () =>
    Number(await page.locator('table', { hasText: 'Probes' }).locator('td').first().textContent());
  async function type(text) {
    await page.locator('.cm-content').press('ControlOrMeta+a');
    await page.keyboard.insertText(text);
  }
  const middleOf = async (selector) => {
    const { x, y, width, height } = await page.locator(selector).boundingBox();
    return [x + width / 2, y + height / 2];
  };
  async function downloaded(click) {
    const [download] = await Promise.all([page.waitForEvent('download'), click()]);
    return readFileSync(await download.path());
  }
  const fromMenu = (name) =>
    downloaded(async () => {
      await page.click('#downloads summary');
      await page.click(`[data-file="${name}"]`);
    });
  const picture = () => page.locator('canvas').evaluate((canvas) => canvas.toDataURL());
  async function changesPicture(action) {
    const before = await picture();
    await action();
    await expect.poll(async () => (await picture()) !== before, { timeout: 60_000 }).toBe(true);
  }

  it('solves its first example with shared memory, and shows each view', async () => {
    await open();
    await shows('#condition', /\de\d/);
    expect(await page.evaluate('typeof SharedArrayBuffer')).toBe('function');
    expect(Number((await page.textContent('#error')).replace('−', '-'))).toBeLessThan(1e-5);
    for (const id of [
      'layer-arrows',
      'layer-surrogate',
      'layer-mesh',
      'layer-contours',
      'zoom-in',
      'show-error',
      'theme',
    ]) {
      await changesPicture(() => page.click(`#${id}`));
    }
    await page.selectOption('#examples', 'Interval');
    await shows('#dofs', '89');
  });

  it('works from a sub-path of a plain host, without shared memory', async () => {
    const types = { html: 'text/html', js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' };
    const host = createServer(({ url }, response) => {
      const [, name, ending] = /^\/a\/b\/(\w+\.(\w+))$/.exec(url!.replace(/\/$/, '/index.html')) ?? [];
      if (name) response.writeHead(200, { 'Content-Type': types[ending] }).end(readFileSync(`dist/playground/${name}`));
      else response.writeHead(404).end();
    }).listen(0, '127.0.0.1');
    await once(host, 'listening');
    try {
      await open(DISK, {}, `http://127.0.0.1:${(host.address() as { port }).port}/a/b/`);
      await state('solved');
      expect(await page.evaluate('typeof SharedArrayBuffer')).toBe('undefined');
      expect(await probed()).toBeCloseTo(0.09, 9);
    } finally {
      host.close();
    }
  });

  it('follows a shape that is moved by mouse and by keys, and reads values at the pointer', async () => {
    await open(DISK);
    await state('solved');
    const [x, y] = await middleOf('.grip');
    await page.mouse.move(x + 40, y + 40);
    await shows('#reading', '∇u');
    const [, at, , value] = await page.locator('#reading span').allTextContents();
    const [px, py] = at.split(',').map(Number);
    expect(Number(value)).toBeCloseTo(0.09 - (px - 0.5) ** 2 - (py - 0.5) ** 2, 7);

    await page.mouse.down();
    await page.mouse.move(x + 80, y + 20, { steps: 5 });
    await page.locator('#solution.moving').waitFor();
    await page.mouse.up();
    await state('solved');
    const [a, b] = await centre();
    expect(a).toBeCloseTo(px, 2);
    expect(b - 0.5).toBeCloseTo((a - 0.5) / 2, 2);
    expect(await caseText()).toBe(DISK.replace('0.5, 0.5', `${a}, ${b}`));
    expect(await probed()).toBeCloseTo(0.09 - (a - 0.5) ** 2 - (b - 0.5) ** 2, 9);

    await page.locator('.cm-content').press('ControlOrMeta+z');
    expect(await caseText()).toBe(DISK);
    await shows('td', /^0\.09$/);
    for (const key of ['ArrowLeft', 'ArrowLeft', 'Shift+ArrowUp']) await page.locator('.grip').press(key);
    expect(await centre()).toEqual([0.48, 0.6]);
    await shows('td', /^0\.0796$/);
  });

  it('fits a narrow screen, where a finger moves the shape', async () => {
    await open(DISK, { viewport: { width: 360, height: 700 }, hasTouch: true, isMobile: true });
    await state('solved');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    const [x, y] = await middleOf('.grip');
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
    await touch('touchStart', { x: x + 45, y });
    for (const step of [20, 30, 40]) await touch('touchMove', { x: x + 45, y: y - step });
    await touch('touchEnd');
    await expect.poll(async () => (await centre())[1], { timeout: 30_000 }).toBeGreaterThan(0.63);
    expect(await page.evaluate('scrollY')).toBe(0);
  });

  it('writes its controls into the case, and carries that in downloads and the link', async () => {
    await open(DISK);
    await state('solved');
    await page.click('#raise');
    await page.selectOption('#mapping', 'extrapolation');
    await page.selectOption('#form', 'aubin');
    await state('solved');
    const text = `${DISK.replace('order: 2', 'order: 3')}enforce: { mapping: extrapolation, form: aubin }\n`;
    expect(`${await fromMenu('case.yaml')}`).toBe(text);
    expect(JSON.parse(`${await fromMenu('result.json')}`)).toMatchObject({
      order: 3,
      probes: [{ value: expect.closeTo(0.09, 9) }],
    });
    expect(`${await fromMenu('solution.vtu')}`).toContain('<VTKFile');
    expect(`${await fromMenu('solution.svg')}`).toMatch(/^<svg/);
    await page.click('#share');
    await shows('#notice', 'link');
    await page.reload();
    await state('solved');
    expect(await caseText()).toBe(text);
    await page.evaluate('location.hash = location.hash.slice(0, -20)');
    await shows('#notice', 'damaged');
    expect(await caseText()).toBe(text);
  });

  it('marks a fault at its line, and keeps names as text', async () => {
    const name = '<b>rim</b>';
    await open(DISK.replace('source', name));
    await state('fault');
    expect(await page.textContent('.fault-line')).toBe(`equation: { ${name}: 4 }`);
    expect(await page.textContent('#fault')).toContain(`Line 5equation.${name}: Unknown key`);
    expect(await page.locator('b').count()).toBe(0);
    await type(DISK.replaceAll('rim', name));
    await shows('th', `Flux through ${name}`);
    expect(await page.locator('b, .fault-line').count()).toBe(0);
  });

  it('takes a dropped mesh and a picked one, and names a fault in either', async () => {
    await open(DISK);
    await state('solved');
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], 'my mesh é.msh'));
        return transfer;
      },
      readFileSync('meshes/square.msh', 'utf8'),
    );
    await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
    await shows('td', 'active of 614');
    expect(await caseText()).toBe(DISK.replace(/box.*\} \}/, 'file: my mesh é.msh }'));
    await page.setInputFiles('#picker', {
      name: 'my mesh é.msh',
      mimeType: 'text/plain',
      buffer: readFileSync('meshes/square.msh').subarray(0, 9000),
    });
    await shows('#fault', 'my mesh é.msh:');
    await page.click('#files button');
    await shows('#fault', 'is not open');
  });

  it('cancels a long solve, and goes on to the next', async () => {
    await open(DISK.replace('cells: 8', 'cells: 100').replace('order: 2', 'order: 14'));
    await page.click('#cancel');
    await state('cancelled');
    await page.click('#retry');
    await page.locator('#cancel').waitFor();
    await type(DISK);
    await shows('td', /^0\.09$/);
  });

  it('draws a study as it runs, and keeps what was done when it is cancelled', async () => {
    const study =
      'study: { vary: { element.order: [1, 2, 3, 4] }, samples: { count: 2000, draw: { domain.circle.radius: { uniform: [0.3, 0.4] } } } }';
    await open(
      `${DISK.replace('equation: { source: 4 }', 'exact: sin(x + y)').replace('dirichlet: 0', 'dirichlet: exact')}${study}`,
    );
    await page.locator('#solution-tab').press('ArrowRight');
    await page.click('#study-run');
    await shows('#study-progress', /[1-9]\d* of 8000/);
    await page.click('#study-run');
    await shows('#study-progress', /Cancelled after [1-9]/);
    const report = async () => unzipSync(await downloaded(() => page.click('#study-download')));
    expect(strFromU8((await report())['report.html'])).toContain('Incomplete');

    await page.selectOption('#study-kind', 'order');
    await page.click('#study-run');
    await shows('#study-progress', 'Done: 8 runs.');
    await page
      .locator('#study-figures img')
      .first()
      .evaluate((image) => image.decode());
    expect(
      strFromU8((await report())['runs.csv'])
        .trim()
        .split('\n'),
    ).toHaveLength(9);

    await page.selectOption('#examples', 'Differences plates');
    await expect.poll(() => page.inputValue('#study-kind')).toBe('grid');
  });
});
