// The values of the solution at the pointer, at a tap, or at a cursor that the arrow keys move.
import { formatNumber } from '../../chart/ticks.js';
import type { Scene } from '../protocol.js';
import type { Reading } from '../worker/session.js';
import { ARROW_KEYS, byId, element, placeAt } from './dom.js';
import { GUTTER } from './draw.js';
import type { Stage } from './stage.js';

/** In pixels. */
const [KEY_STEP, DISTANCE] = [8, 14];

type Probe = (point: readonly number[], show: (reading: Reading | undefined) => void) => void;

/** The point of space at a pixel, rounded to the digits that a pixel can tell. */
function pointAt(stage: Stage, pixel: readonly number[]): number[] {
  const { dimension, level = 0 } = stage.scene as Scene;
  const step = 10 ** Math.floor(Math.log10(stage.pixel));
  const point = stage.toSpace(pixel).map((coordinate) => step * Math.round(coordinate / step));
  return dimension === 3 ? point.toSpliced(stage.view(true).cut.axis, 0, level) : point.slice(0, dimension);
}

/** Returns a function that hides the reading. */
export function connectReading(stage: Stage, probe: Probe): () => void {
  const { canvas } = stage;
  const [box, crosshair] = [byId('reading'), byId('crosshair')];
  let cursor: readonly number[] | undefined;
  const hide = (): void => {
    cursor = undefined;
    box.hidden = crosshair.hidden = true;
  };

  const show = ([x, y]: readonly number[], point: readonly number[], { value, slope, error }: Reading): void => {
    const symbol = stage.scene?.symbol ?? '';
    const rows = [
      ['at', point.map((coordinate) => formatNumber(coordinate, 8)).join(', ')],
      [symbol, formatNumber(value, 8)],
      [`|∇${symbol}|`, formatNumber(slope, 5)],
      ...(Number.isNaN(error) ? [] : [['error', formatNumber(error, 3)]]),
    ];
    box.replaceChildren(...rows.flat().map((text) => element('span', {}, text)));
    const beside = (at: number, size: number, room: number): number =>
      at + DISTANCE + size < room ? at + DISTANCE : Math.max(0, at - DISTANCE - size);
    placeAt(box, [
      beside(x + GUTTER.left, box.offsetWidth, canvas.clientWidth),
      beside(y, box.offsetHeight, canvas.clientHeight),
    ]);
  };

  const read = (pixel: readonly number[], isMarked: boolean): void => {
    if (!stage.shows(pixel)) return hide();
    const point = pointAt(stage, (cursor = pixel));
    crosshair.hidden = !isMarked;
    placeAt(crosshair, [pixel[0] + GUTTER.left, pixel[1]]);
    probe(point, (reading) => {
      box.hidden = !reading || !cursor;
      if (reading && cursor) show(pixel, point, reading);
    });
  };

  canvas.addEventListener('pointermove', (event) => (event.buttons === 0 ? read(stage.pixelOf(event), false) : hide()));
  canvas.addEventListener('pointerup', (event) => event.pointerType === 'touch' && read(stage.pixelOf(event), true));
  canvas.addEventListener('pointerleave', (event) => event.pointerType !== 'touch' && hide());
  canvas.addEventListener('blur', hide);
  canvas.addEventListener('keydown', (event) => {
    const [direction, { scene }] = [ARROW_KEYS[event.key], stage];
    if (event.key === 'Escape') hide();
    if (!direction || !scene || event.altKey || event.metaKey) return;
    event.preventDefault();
    const [x, y] = cursor ?? [scene.width / 2, scene.height / 2];
    const step = KEY_STEP * (event.shiftKey ? 5 : 1);
    const next = [x + step * direction[0], y - step * direction[1]];
    if (stage.shows(next)) read(next, true);
  });
  return hide;
}
