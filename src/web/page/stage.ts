// The picture of the solution, and the controls that choose what it shows.
import type { Polyline } from '../../chart/svg.js';
import { formatNumber } from '../../chart/ticks.js';
import { diverging, hex, sequential } from '../../plot/colours.js';
import { lengthOf, middleOf, transformed } from '../box.js';
import type { Box, Scene, View } from '../protocol.js';
import { byId } from './dom.js';
import { drawScene, GUTTER } from './draw.js';

const ZOOM_STEP = 1.6;
/** How far the picture may be zoomed, in and out. */
const [LEAST_SCALE, MOST_SCALE] = [1e-6, 100];
/** Samples to a CSS pixel: enough for a smooth edge and a fine screen at rest, and fewer on the move. */
const [DENSITY, HURRIED_DENSITY] = [2, 0.75];

const input = (id: string): HTMLInputElement => byId(id);

function showScale({ field, isError, symbol }: Scene): void {
  byId('scale').hidden = !field || !(field.range.min <= field.range.max);
  if (!field) return;
  const { min, max } = field.range;
  const digits =
    max > min ? Math.min(12, 3 + Math.max(0, Math.floor(Math.log10(Math.max(-min, max) / (max - min))))) : 6;
  const stops = Array.from({ length: 21 }, (_, k) => hex((isError ? diverging : sequential)(max > min ? k / 20 : 0.5)));
  byId('scale-bar').style.background = `linear-gradient(to right, ${stops})`;
  byId('scale-name').textContent = isError ? 'error' : symbol;
  byId('scale-min').textContent = formatNumber(min, isError ? 2 : digits);
  byId('scale-max').textContent = formatNumber(max, isError ? 2 : digits);
}

/** Shows the controls that a scene has a use for. */
function showTools({ dimension, surrogate, mesh, level }: Scene): void {
  const uses = { mesh: mesh?.length !== 0, surrogate, arrows: surrogate, contours: dimension > 1 };
  for (const [name, use] of Object.entries(uses)) (input(`layer-${name}`).parentElement as HTMLElement).hidden = !use;
  input('layer-mesh').disabled = !mesh;
  (input('layer-mesh').parentElement as HTMLElement).title = mesh ? '' : 'The mesh is too fine to draw. Zoom in.';
  byId('cut').hidden = level === undefined;
  byId('cut-level').textContent = `= ${formatNumber(level ?? 0, 3)}`;
}

export class Stage {
  readonly canvas = byId<HTMLCanvasElement>('canvas');
  scene?: Scene;
  /** Called when the scene or its size has changed. */
  onShow = (): void => {};
  /** The box that the user has zoomed or panned to, and the one that stays put while a shape moves. */
  private chosen?: Box;
  private held?: Box;
  private scale = 1;
  private highlight?: Polyline;

  constructor(private readonly requestScene: () => void) {
    for (const id of ['show-value', 'show-error', 'layer-contours', 'cut-share']) byId(id).oninput = requestScene;
    for (const name of ['mesh', 'surrogate', 'arrows']) byId(`layer-${name}`).oninput = () => this.repaint();
    byId('cut-axis').oninput = byId('zoom-fit').onclick = () => {
      this.reset();
      requestScene();
    };
    byId('zoom-in').onclick = () => this.zoom(1 / ZOOM_STEP);
    byId('zoom-out').onclick = () => this.zoom(ZOOM_STEP);
    this.canvas.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
      if (!ctrlKey && !metaKey && '+=-'.includes(key)) this.zoom(key === '-' ? ZOOM_STEP : 1 / ZOOM_STEP);
    });
    // A pinch on a trackpad arrives as the wheel with Ctrl. The wheel alone scrolls the page.
    byId('stage').onwheel = (event) => {
      if (!this.scene || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.zoom(Math.exp(Math.max(-40, Math.min(40, event.deltaY)) / 150), this.toSpace(this.pixelOf(event)));
    };
    new ResizeObserver(() => {
      if (this.canvas.clientWidth === 0) return;
      this.repaint();
      requestScene();
    }).observe(this.canvas);
  }

  /** The picture to ask for. A `hurried` one is coarser. */
  view(hurried: boolean): View {
    const { clientWidth, clientHeight } = this.canvas;
    return {
      width: Math.max(64, clientWidth - GUTTER.left),
      height: Math.max(64, clientHeight - GUTTER.bottom),
      density: hurried ? HURRIED_DENSITY : DENSITY,
      hurried,
      isError: input('show-error').checked,
      contours: input('layer-contours').checked,
      cut: { axis: byId<HTMLSelectElement>('cut-axis').selectedIndex, share: input('cut-share').valueAsNumber },
      box: this.chosen ?? this.held,
    };
  }

  show(scene: Scene | undefined): void {
    this.scene = scene;
    byId('solution').classList.toggle('showing-error', scene?.isError ?? false);
    byId('blank').hidden = scene !== undefined;
    if (scene) {
      showScale(scene);
      showTools(scene);
    } else byId('scale').hidden = true;
    this.repaint();
    this.onShow();
  }

  repaint(): void {
    const [mesh, surrogate, arrows] = ['mesh', 'surrogate', 'arrows'].map((name) => input(`layer-${name}`).checked);
    drawScene(this.canvas, this.scene, { mesh, surrogate, arrows });
    this.mark(this.highlight);
  }

  /** Marks an outline, given in space, or none. It lies over the canvas, which need not be drawn again for it. */
  mark(outline: Polyline | undefined): void {
    const overlay = byId('highlight');
    const { width = 0, height = 0 } = this.scene ?? {};
    this.highlight = outline;
    Object.assign(overlay.style, { left: `${GUTTER.left}px`, width: `${width}px`, height: `${height}px` });
    overlay.children[0].setAttribute('points', this.scene && outline ? `${this.toPixels(outline)}` : '');
  }

  /** Keeps the present box, or lets it follow the case again. */
  hold(isHeld: boolean): void {
    this.held = isHeld ? (this.held ?? this.scene?.box) : undefined;
  }

  reset(): void {
    [this.chosen, this.held, this.scale] = [undefined, undefined, 1];
  }

  /** The box in sight, or the one that is on its way. */
  get box(): Box | undefined {
    return this.scene && (this.chosen ?? this.scene.box);
  }

  look(box: Box): void {
    this.chosen = box;
    this.requestScene();
  }

  private zoom(factor: number, about?: readonly number[]): void {
    const { box } = this;
    if (!box || this.scale * factor < LEAST_SCALE || this.scale * factor > MOST_SCALE) return;
    this.scale *= factor;
    this.look(transformed(box, factor, about ?? box.map(middleOf)));
  }

  pixelOf({ clientX, clientY }: { clientX: number; clientY: number }): number[] {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [clientX - left - GUTTER.left, clientY - top];
  }

  /** The length of one pixel. This and the conversions below need a scene. */
  get pixel(): number {
    const { box, width } = this.scene as Scene;
    return lengthOf(box[0]) / width;
  }

  toSpace([x, y]: readonly number[]): number[] {
    const { box, height } = this.scene as Scene;
    return [box[0].min + x * this.pixel, box[1].max - (y * lengthOf(box[1])) / height];
  }

  toPixels(points: Polyline): Polyline {
    const { box, height } = this.scene as Scene;
    return points.map((value, at) =>
      at % 2 ? (height * (box[1].max - value)) / lengthOf(box[1]) : (value - box[0].min) / this.pixel,
    );
  }

  /** Whether a pixel lies in the picture. */
  shows([x, y]: readonly number[]): boolean {
    return this.scene !== undefined && x >= 0 && y >= 0 && x <= this.scene.width && y <= this.scene.height;
  }
}
