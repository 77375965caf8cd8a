// Moves shapes by mouse, touch and arrow keys. A mouse drag that meets no shape pans the picture.
import type { Polyline } from '../../chart/svg.js';
import { boxAround, lengthOf, middleOf, transformed } from '../box.js';
import { shapeMover } from '../move.js';
import type { Handle } from '../protocol.js';
import { ARROW_KEYS, byId, element, notify, placeAt } from './dom.js';
import { GUTTER } from './draw.js';
import type { Stage } from './stage.js';

/** In pixels: the room that a grip takes, and the least step of an arrow key. */
const [GRIP_SIZE, KEY_STEP] = [28, 3];
/** Milliseconds after the last arrow key at which a move ends. */
const KEY_PAUSE = 300;

export interface DragTarget {
  text(): string;
  /** The text with the shape moved. `continues` is false for the first step of a move. */
  move(text: string, continues: boolean): void;
  drop(): void;
}

interface Move {
  readonly index: number;
  readonly start: Handle;
  readonly rewrite: (shift: readonly number[]) => string;
  shift: readonly number[];
  hasMoved: boolean;
}

function encloses(outline: Polyline, [x, y]: readonly number[]): boolean {
  let inside = false;
  for (let at = 0, before = outline.length - 2; at < outline.length; before = at, at += 2) {
    const [x0, y0, x1, y1] = [outline[before], outline[before + 1], outline[at], outline[at + 1]];
    if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) inside = !inside;
  }
  return inside;
}

const areaOf = ({ outline }: Handle): number => boxAround(outline).reduce((area, span) => area * lengthOf(span), 1);

/** Where a shape's grip may stand, best first: in its middle unless that would hide it, beside it, or on its outline. */
function gripPlaces(outline: Polyline): number[][] {
  const [across, up] = boxAround(outline);
  const [x, y] = [middleOf(across), middleOf(up)];
  const isLarge = Math.min(lengthOf(across), lengthOf(up)) > 1.5 * GRIP_SIZE;
  const beside = [
    [x, up.min - 0.75 * GRIP_SIZE],
    [x, up.max + 0.75 * GRIP_SIZE],
  ];
  return [
    ...(isLarge ? [[x, y]] : []),
    ...beside,
    ...outline.flatMap((own, at) => (at % 2 ? [] : [[own, outline[at + 1]]])),
  ];
}

export class Dragger {
  private handles: Handle[] = [];
  private move?: Move;
  private keyTimer?: number;
  private readonly grips = byId('grips');

  constructor(
    private readonly stage: Stage,
    private readonly target: DragTarget,
  ) {
    const { canvas } = stage;
    canvas.addEventListener('pointerdown', (event) => this.press(event, this.shapeAt(event)));
    canvas.addEventListener('pointermove', (event) => event.buttons === 0 && this.point(this.shapeAt(event)));
    canvas.addEventListener('pointerleave', () => this.point(-1));
    // A finger on a shape moves it. Anywhere else it scrolls the page.
    canvas.addEventListener('touchstart', (event) => this.move && event.cancelable && event.preventDefault(), {
      passive: false,
    });
  }

  get isMoving(): boolean {
    return this.move?.hasMoved ?? false;
  }

  setHandles(handles: readonly Handle[]): void {
    this.handles = [...handles];
    // Grips are kept where possible, since one of them may have the focus.
    while (this.grips.children.length > handles.length) this.grips.lastChild?.remove();
    while (this.grips.children.length < handles.length) this.grips.append(this.createGrip(this.grips.children.length));
    this.point(-1);
    this.placeGrips();
  }

  /** Smaller shapes choose first. */
  placeGrips(): void {
    const taken: number[][] = [];
    for (const handle of this.handles.toSorted((a, b) => areaOf(a) - areaOf(b))) {
      const grip = this.grips.children[this.handles.indexOf(handle)] as HTMLElement;
      const outline = this.stage.scene?.dimension === 2 ? this.stage.toPixels(handle.outline) : [];
      const places = gripPlaces(outline);
      const isFree = ([x, y]: number[]): boolean =>
        taken.every((other) => Math.hypot(x - other[0], y - other[1]) > GRIP_SIZE);
      const shown = places.filter((place) => this.stage.shows(place));
      const place = shown.find(isFree) ?? shown[0];
      grip.hidden = !place && (!this.move || outline.length === 0);
      grip.title = grip.ariaLabel = `Move the ${handle.label}: drag, or use the arrow keys`;
      if (!place) continue;
      taken.push(place);
      placeAt(grip, [place[0] + GUTTER.left, Math.max(GRIP_SIZE / 2, place[1])]);
    }
  }

  private createGrip(index: number): HTMLElement {
    return element('button', {
      className: 'grip',
      onpointerdown: (event) => this.press(event, index),
      onpointerenter: () => this.point(index),
      onpointerleave: () => this.point(-1),
      onkeydown: (event) => this.nudge(event, index),
    });
  }

  /** The smallest shape under the pointer, or −1. */
  private shapeAt(event: PointerEvent): number {
    const pixel = this.stage.pixelOf(event);
    if (this.stage.scene?.dimension !== 2 || !this.stage.shows(pixel)) return -1;
    const point = this.stage.toSpace(pixel);
    const [smallest] = this.handles
      .filter(({ outline }) => encloses(outline, point))
      .sort((a, b) => areaOf(a) - areaOf(b));
    return this.handles.indexOf(smallest);
  }

  private point(index: number): void {
    if (this.move) return;
    this.stage.canvas.classList.toggle('movable', index >= 0);
    this.stage.mark(this.handles[index]?.outline);
  }

  /** Moves are whole multiples of this power of ten, so that the case keeps short numbers. */
  private roundLength(pixels: number): number {
    return Number(`1e${Math.round(Math.log10(pixels * this.stage.pixel))}`);
  }

  private begin(index: number): Move | undefined {
    this.end();
    const start = this.handles[index];
    const rewrite = shapeMover(this.target.text(), start.key);
    if (!rewrite)
      notify('To move this shape, the case must be sound YAML with the coordinates written out in it.', true);
    return (this.move = rewrite && { index, start, rewrite, shift: [0, 0], hasMoved: false });
  }

  private shiftTo(wanted: readonly number[]): void {
    const { move } = this;
    const step = this.roundLength(0.5);
    const shift = wanted.map((length) => Number((Math.round(length / step) * step).toPrecision(12)));
    if (!move || shift.every((length, k) => length === move.shift[k])) return;
    const outline = move.start.outline.map((coordinate, at) => coordinate + shift[at % 2]);
    const continues = move.hasMoved;
    [move.shift, move.hasMoved] = [shift, true];
    this.handles[move.index] = { ...move.start, outline };
    this.stage.hold(true);
    this.target.move(move.rewrite(shift), continues);
    this.stage.mark(outline);
    this.placeGrips();
  }

  /** Ends any move that is under way. */
  end(): void {
    const { isMoving } = this;
    clearTimeout(this.keyTimer);
    this.move = undefined;
    this.point(-1);
    if (isMoving) this.target.drop();
  }

  private press(down: PointerEvent, index: number): void {
    const { box } = this.stage;
    if (!box || down.button !== 0 || !down.isPrimary) return;
    const isPan = index < 0 || down.shiftKey;
    if (isPan ? down.pointerType === 'touch' : !this.begin(index)) return;
    const [surface, { pixel }] = [down.currentTarget as HTMLElement, this.stage];
    surface.setPointerCapture(down.pointerId);
    byId('stage').classList.add('dragging');
    surface.onpointermove = ({ clientX, clientY, pointerId }) => {
      if (pointerId !== down.pointerId) return;
      const shift = [(clientX - down.clientX) * pixel, (down.clientY - clientY) * pixel];
      if (isPan) this.stage.look(transformed(box, 1, [0, 0], [-shift[0], -shift[1]]));
      else this.shiftTo(shift);
    };
    surface.onlostpointercapture = () => {
      surface.onpointermove = surface.onlostpointercapture = null;
      byId('stage').classList.remove('dragging');
      this.end();
    };
  }

  private nudge(event: KeyboardEvent, index: number): void {
    const direction = ARROW_KEYS[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    const move = this.move?.index === index ? this.move : this.begin(index);
    if (!move) return;
    const step = this.roundLength(KEY_STEP) * (event.shiftKey ? 10 : 1);
    this.shiftTo(move.shift.map((length, k) => length + step * direction[k]));
    clearTimeout(this.keyTimer);
    this.keyTimer = window.setTimeout(() => this.end(), KEY_PAUSE);
  }
}
