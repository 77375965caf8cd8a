// Times a drag of the playground's first example, the disk at order 4, in headless Chromium. An update lasts from the
// pointer's event to the first animation frame after the new field is drawn. Run `npm run build` first.
import { cpus, loadavg } from 'node:os';
import { launchBrowser, startServer } from './browser.js';

const MOVES = 60;

const [server, browser] = [await startServer(), await launchBrowser()];
try {
  const session = await browser.newBrowserCDPSession();
  const processorSeconds = async () => {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    return processInfo.reduce((sum, { type, cpuTime }) => sum + (type === 'renderer' ? cpuTime : 0), 0);
  };
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(server.url);
  await page.locator('#condition', { hasText: /\d/ }).waitFor();
  const dofs = await page.textContent('#dofs');
  await page.evaluate(() => {
    let moved;
    window.times = [];
    addEventListener('pointermove', ({ timeStamp }) => (moved = timeStamp), true);
    new PerformanceObserver(() =>
      requestAnimationFrame(() => {
        window.times.push(performance.now() - moved);
        window.onUpdate?.();
      }),
    ).observe({ type: 'measure' });
  });
  const grip = await page.locator('.grip').boundingBox();
  const [x, y] = [grip.x + grip.width / 2, grip.y + grip.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const before = await processorSeconds();
  for (let k = 1; k <= MOVES; k++) {
    await page.mouse.move(x + 40 * Math.sin(k / 5), y + 40 * Math.sin(k / 3));
    await page.evaluate((count) => window.times.length >= count || new Promise((done) => (window.onUpdate = done)), k);
  }
  const spent = (await processorSeconds()) - before;
  const times = await page.evaluate(() => window.times);
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1].toFixed(0);
  console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`);
  console.log(`${MOVES} updates of about ${dofs} unknowns, in ms:`);
  console.log(`first ${times[0].toFixed(0)}, median ${at(0.5)}, 95th percentile ${at(0.95)}, longest ${at(1)}`);
  console.log(
    `processor time of the page and its worker, on all threads: ${((1000 * spent) / MOVES).toFixed(0)} an update`,
  );
} finally {
  await browser.close();
  server.stop();
}
