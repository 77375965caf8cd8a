// Draws a scene on the canvas.
import type { Polyline } from '../../chart/svg.js';
import { formatNumber, multiples, roundStep } from '../../chart/ticks.js';
import type { Span } from '../../plot/panel.js';
import { lengthOf } from '../box.js';
import type { Painting, Scene } from '../protocol.js';

/** The room for the axes' labels, to the left of the picture and below it. */
export const GUTTER = { left: 48, bottom: 22 };

export interface Layers {
  readonly mesh: boolean;
  readonly surrogate: boolean;
  readonly arrows: boolean;
}

type Context = CanvasRenderingContext2D;

function pathOf(lines: readonly Polyline[]): Path2D {
  const path = new Path2D();
  for (const line of lines) {
    path.moveTo(line[0], line[1]);
    for (let at = 2; at < line.length; at += 2) path.lineTo(line[at], line[at + 1]);
  }
  return path;
}

function stroke(context: Context, lines: readonly Polyline[], colour: string, width: number): void {
  [context.strokeStyle, context.lineWidth] = [colour, width];
  context.stroke(pathOf(lines));
}

function arrowLines([x0, y0, x1, y1]: Polyline): Polyline[] {
  const length = Math.hypot(x1 - x0, y1 - y0);
  if (length < 2) return [];
  const [dx, dy] = [x1 - x0, y1 - y0].map((part) => (part / length) * Math.min(4, length / 2));
  return [
    [x0, y0, x1, y1],
    [x1 - dx + dy / 2, y1 - dy - dx / 2, x1, y1, x1 - dx - dy / 2, y1 - dy + dx / 2],
  ];
}

const buffer = document.createElement('canvas');
let buffered: Painting | undefined;

function drawField(context: Context, field: Painting, { width, height }: Scene): void {
  if (buffered !== field) {
    [buffer.width, buffer.height, buffered] = [field.width, field.height, field];
    buffer.getContext('2d')?.putImageData(new ImageData(field.pixels, field.width), 0, 0);
  }
  context.drawImage(buffer, 0, 0, width, height);
}

function drawAxes(context: Context, { box, width, height, axes }: Scene, colour: (name: string) => string): void {
  const marks = (span: Span, length: number, spacing: number): [number, string][] => {
    const step = roundStep((lengthOf(span) * spacing) / length);
    return multiples(step, span.min, span.max).map((value) => [
      (length * (value - span.min)) / lengthOf(span),
      formatNumber(value, 10),
    ]);
  };
  const [across, up] = [marks(box[0], width, 56), marks(box[1], height, 44)];
  const ticks = [
    ...across.map(([x]) => [x, height, x, height + 4]),
    ...up.map(([y]) => [0, height - y, -4, height - y]),
  ];
  stroke(context, [[0, 0, 0, height, width, height], ...ticks], colour('edge'), 1);
  [context.fillStyle, context.textBaseline, context.textAlign] = [colour('muted'), 'middle', 'center'];
  context.font = `11px ${getComputedStyle(context.canvas).fontFamily}`;
  for (const [x, label] of across) if (x < width - 30) context.fillText(label, x, height + 14, 52);
  context.textAlign = 'right';
  for (const [y, label] of up) if (y < height - 24) context.fillText(label, -7, height - y, GUTTER.left - 8);
  context.font = `italic 12px ${getComputedStyle(context.canvas).fontFamily}`;
  context.fillText(axes[0], width - 2, height + 14);
  context.fillText(axes[1], -8, 7);
}

export function drawScene(canvas: HTMLCanvasElement, scene: Scene | undefined, layers: Layers): void {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((length) =>
    Math.round(length * devicePixelRatio),
  );
  if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
  const context = canvas.getContext('2d') as Context;
  context.resetTransform();
  context.clearRect(0, 0, width, height);
  if (!scene) return;
  const style = getComputedStyle(canvas);
  const colour = (name: string): string => style.getPropertyValue(`--${name}`);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.translate(GUTTER.left, 0);
  context.save();
  context.beginPath();
  context.rect(0, 0, scene.width, scene.height);
  context.clip();
  context.lineJoin = 'round';
  // The mesh is drawn over the field, where it must show on any colour, and then beneath it for the rest.
  const mesh = layers.mesh ? (scene.mesh ?? []) : [];
  if (scene.field) {
    // A cut has no lines for its boundary, so a tight shadow marks it.
    if (scene.dimension === 3) [context.shadowColor, context.shadowBlur] = [colour('ink'), 2 * devicePixelRatio];
    drawField(context, scene.field, scene);
    context.shadowBlur = 0;
    context.globalCompositeOperation = 'source-atop';
    stroke(context, mesh, scene.isError ? '#0003' : '#ffffff55', 0.7);
  }
  context.globalCompositeOperation = 'destination-over';
  stroke(context, mesh, colour('grid'), 0.7);
  context.globalCompositeOperation = 'source-over';
  if (layers.surrogate) stroke(context, scene.surrogate ?? [], colour('surrogate'), 1.8);
  // A pale edge keeps the boundary in sight on the dark end of the scale.
  stroke(context, scene.boundary, `color-mix(in srgb, ${colour('card')} 55%, transparent)`, 3);
  stroke(context, scene.boundary, colour('ink'), 1.3);
  if (layers.arrows) stroke(context, (scene.arrows ?? []).flatMap(arrowLines), colour('surrogate'), 1);
  stroke(context, scene.graph ?? [], colour('accent'), 2);
  context.restore();
  drawAxes(context, scene, colour);
}
