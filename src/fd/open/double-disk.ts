// Dorny, "Finite-Difference Approximation of the Exterior Problem for Poisson's Equation". The grid goes on to a circle
// or sphere of radius a around the box. A second disk, joined to the first along the rim, holds the space beyond,
// inverted. In three dimensions the rim has the further term (κ/a) ∮ u.
import { dot, minus, norm } from '../../geometry/vector.js';
import { pointAt } from '../../mesh/mesh.js';
import { constantField } from '../../problem/field.js';
import { cellCentres, checkFits, contains, createGrid, type Grid, indexAlong, nodePoints } from '../grid.js';
import { type Network, networkOf, outflow } from '../network.js';
import { refuseSide } from '../sides.js';
import { linksOf, lump, spread } from '../stencil.js';
import { centreOf, type Closure, freeSpaceMirrors, type Mirror, type OpenBox } from './closure.js';

/** The disk's centre, its radius in whole cells, and the grid that covers it. */
function diskAround(
  grid: Grid,
  mirrors: readonly Mirror[],
): { centre: number[]; radius: number; wide: Grid; shifts: number[] } {
  const { min, max, spacing, cells, axisymmetric } = grid;
  const centre = centreOf(grid, mirrors);
  const h = Math.max(...spacing);
  const radius = h * Math.ceil(norm(centre.map((c, k) => Math.max(c - min[k], max[k] - c))) / h + 0.1);
  const [shifts, added] = [min, max].map((ends) =>
    ends.map((x, k) => (x === centre[k] ? 0 : Math.ceil((radius + h - Math.abs(x - centre[k])) / spacing[k]) + 1)),
  );
  const wide = createGrid(
    min.map((x, k) => x - shifts[k] * spacing[k]),
    max.map((x, k) => x + added[k] * spacing[k]),
    cells.map((n, k) => n + shifts[k] + added[k]),
    axisymmetric,
  );
  return { centre, radius, wide, shifts };
}

function appliedGradientOf({ sides, grid }: OpenBox, mirrors: readonly Mirror[]): number[] {
  const open = sides.filter(({ opening }) => opening);
  const [gradient, ...others] = open.map(({ opening }) =>
    Array.from(opening?.appliedGradient ?? grid.min.map(() => 0)),
  );
  if (others.some((other) => `${other}` !== `${gradient}`))
    throw refuseSide(open[0], 'All "kelvin" sides need the same applied gradient.');
  const broken = mirrors.find(({ side: { axis }, at, sign }) =>
    sign > 0 ? gradient[axis] !== 0 : gradient.some((g, k) => g !== 0 && (k !== axis || at !== 0)),
  );
  if (broken)
    throw refuseSide(
      broken.side,
      `The applied field does not meet the condition on "${broken.side.name}", a plane of symmetry.`,
    );
  return gradient;
}

export function doubleDisk(box: OpenBox): Closure {
  const { grid, network, medium } = box;
  const d = grid.dimension;
  const mirrors = freeSpaceMirrors(box);
  const { centre, radius, wide, shifts } = diskAround(grid, mirrors);
  checkFits(
    2 * wide.size,
    box.memoryLimit,
    'With "kelvin" it fills two disks around the box. Use "boundary-potential".',
  );
  const at = (node: number): Float64Array => pointAt(nodePoints(wide), node, d);
  // The rim is one node thick, and lies half within the circle and half beyond it.
  const thickness = new Float64Array(wide.size);
  const inDisk = new Uint8Array(wide.size).map((_, node) => {
    const offset = minus(at(node), centre);
    const distance = norm(offset);
    thickness[node] = Math.max(...offset.map((x, k) => Math.abs(x) * grid.spacing[k])) / (distance || 1);
    return Number(distance <= radius + thickness[node] / 2);
  });
  const back = networkOf(wide, linksOf(wide, medium));
  const onRim = new Uint8Array(wide.size);
  back.ends.forEach((node, end) => (onRim[node] |= inDisk[node] & (1 - inDisk[back.ends[end ^ 1]])));
  const around = new Float64Array(cellCentres(wide).length / d).map((_, cell) =>
    contains(grid, pointAt(cellCentres(wide), cell, d)) ? 0 : medium,
  );
  const front = networkOf(wide, linksOf(wide, Array(d).fill(around)));

  // The box's nodes keep their numbers. `places` has the node of the wide grid for each number.
  const places = Array.from({ length: grid.size }, (_, node) =>
    shifts.reduce((sum, shift, k) => sum + (indexAlong(grid, node, k) + shift) * wide.strides[k], 0),
  );
  const [frontNumbers, backNumbers] = [0, 1].map(() => new Int32Array(wide.size).fill(-1));
  places.forEach((node, number) => (frontNumbers[node] = number));
  inDisk.forEach((isIn, node) => isIn && frontNumbers[node] < 0 && (frontNumbers[node] = places.push(node) - 1));
  const firstBack = places.length;
  inDisk.forEach(
    (isIn, node) => isIn && (backNumbers[node] = onRim[node] ? frontNumbers[node] : places.push(node) - 1),
  );

  const [ends, conductances] = [Array.from(network.ends), Array.from(network.conductances)];
  const join = (disk: Network, numbers: Int32Array): void =>
    disk.conductances.forEach((conductance, link) => {
      const [a, b] = [disk.ends[2 * link], disk.ends[2 * link + 1]];
      if (!inDisk[a] || !inDisk[b] || (disk === back && onRim[a] && onRim[b])) return;
      ends.push(numbers[a], numbers[b]);
      conductances.push(conductance);
    });
  join(front, frontNumbers);
  join(back, backNumbers);

  const isPlane = d === 2 && !grid.axisymmetric;
  const areas = lump(wide, constantField(1)).map((volume, node) => (onRim[node] ? volume / thickness[node] : 0));
  const sphere = (4 * Math.PI * radius ** 2) / 2 ** mirrors.length;
  const rimScale = isPlane ? 0 : (medium / radius) * (sphere / areas.reduce((a, b) => a + b));
  const points = new Float64Array(places.length * d).map(
    (_, k) => nodePoints(wide)[places[Math.floor(k / d)] * d + (k % d)],
  );
  const shunt = Float64Array.from(places, (node, number) => (network.shunt[number] ?? 0) + rimScale * areas[node]);
  const whole = {
    dimension: d,
    points,
    shunt,
    ends: Int32Array.from(ends),
    conductances: Float64Array.from(conductances),
  };
  const odd = mirrors.filter(({ sign }) => sign < 0).map(({ side }) => side);
  const held = Uint8Array.from(places, (node) =>
    Number(odd.some(({ axis, end }) => indexAlong(wide, node, axis) === end * wide.cells[axis])),
  );

  // The back holds u − g·x. This load lets u = g·x solve the equations of empty space.
  const gradient = appliedGradientOf(box, mirrors);
  const applied = Float64Array.from(places, (node, number) => (number < firstBack ? dot(gradient, at(node)) : 0));
  const load = outflow(whole, applied).map((flow, number) => (number >= firstBack || onRim[places[number]] ? flow : 0));
  const farValue = (u: Float64Array): number =>
    spread(wide, [{ at: centre, strength: 1 }], new Float64Array(wide.size)).reduce(
      (sum, weight, node) => (weight ? sum + weight * u[backNumbers[node]] : sum),
      0,
    );
  return { extension: { network: whole, held, load }, farValue: isPlane && odd.length === 0 ? farValue : undefined };
}
