// Makes the mesh that fits a model's shapes.
import { InputError, type KeyPath } from '../../errors.js';
import { circle, intersection, rectangle, type Shape } from '../../geometry/index.js';
import { separation } from '../../geometry/vector.js';
import { cellCount, type Mesh } from '../../mesh/mesh.js';
import { generateMesh } from '../../mesher/generate.js';
import type { MeshOptions, MeshPoint } from '../../mesher/options.js';
import { enclosingBall } from '../extent.js';
import type { Body, Model } from '../model.js';
import { hasShape } from '../placement.js';
import { facetsOfGroup } from './facets.js';
import { checkNamed } from './given-mesh.js';
import { FIRST_MATERIAL, groupNamed, type Layout, VACUUM } from './layout.js';

const [RIM, GROUND] = ['open space', 'ground plane'];
/** The rim's radius over that of the bodies. */
const ROOM = 1.6;
/** How fast cells grow away from the bodies in all space, where the potential is harmonic. */
const GROWTH = 0.4;

/** A second vertex close beside each point charge makes the cells shrink towards it, and so keeps its error local. */
function chargeVertices({ pointCharges, conductors, materials, problem }: Model, size: number): MeshPoint[] {
  const shapes = [problem.domain, ...[...conductors, ...materials].map(({ shape }) => shape)];
  return pointCharges.flatMap(({ at }) => {
    const gaps = [
      ...shapes.map((shape) => Math.abs(shape?.distance(at, size) ?? size)),
      ...pointCharges.map((other) => separation(at, other.at)),
    ];
    const room = Math.min(size, ...gaps.filter((gap) => gap > 1e-6 * size));
    return [{ at }, { at: [at[0], at[1] + room / 20] }];
  });
}

/** The part of all space that is meshed as it is: a disk around everything, or the half of it above the ground. */
function innerSpace(model: Model, size: number): Shape {
  const { center, radius: least } = enclosingBall(model);
  const radius = model.chargeDensity.constant === 0 ? ROOM * least : 1.1 * least + size;
  const disk = circle({ center, radius, name: RIM });
  if (model.problem.groundPlane === undefined) return disk;
  const [x, y] = center;
  return intersection([
    disk,
    rectangle({ min: [x - 2 * radius, y], max: [x + 2 * radius, y + 2 * radius], name: GROUND }),
  ]);
}

function generate(options: MeshOptions, bodies: Record<string, readonly Body[]>): Mesh {
  try {
    return generateMesh(options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [head, index, ...rest] = error.place.key ?? [];
    const own: Record<string, KeyPath> = { size: ['mesh', 'size'], order: ['element', 'order'] };
    const body = bodies[head]?.[Number(index)];
    throw error.at({ key: body ? [...body.key, ...rest] : (own[head] ?? error.place.key) });
  }
}

export function layOutFitted(model: Model, size: number, points: readonly MeshPoint[] = []): Layout {
  const { problem, conductors, fillsSpace, chargeDensity } = model;
  const isSpread = chargeDensity.constant !== 0;
  const domain = problem.domain ?? innerSpace(model, size);
  const [holes, materials] = [conductors.filter(hasShape), model.materials.filter(hasShape)];
  const partNames = [domain, ...holes.map(({ shape }) => shape)].flatMap(({ parts }) => parts.flatMap((p) => p.names));
  for (const conductor of conductors) if (!conductor.shape) checkNamed(conductor, partNames);
  const taken = [...partNames, ...conductors.map(({ name }) => name)];
  const regions = materials.map(({ name, shape }) => ({
    name: taken.includes(name) ? `${name} (material)` : name,
    shape,
  }));
  const varies = materials.some((m) => [...m.permittivity, m.chargeDensity].some((f) => f.constant === undefined));
  const options = {
    domain,
    size,
    order: problem.element.order as number,
    holes: holes.map(({ name, shape }) => ({ name, shape })),
    regions,
    points: [...chargeVertices(model, size), ...points],
    axisymmetric: model.coordinates === 'axisymmetric',
    growth: fillsSpace && !isSpread && !varies ? GROWTH : 0,
  };
  const mesh = generate(options, { holes, regions: materials });

  const labels = new Int32Array(cellCount(mesh)).fill(VACUUM);
  regions.forEach(({ name }, k) => groupNamed(mesh, name, 2)?.members.forEach((c) => (labels[c] = FIRST_MATERIAL + k)));
  return {
    mesh,
    labels,
    labelAt: (_, cell) => labels[cell],
    surfaceOf(k) {
      const group = groupNamed(mesh, regions[k].name, 1);
      return group ? facetsOfGroup(mesh, group) : [];
    },
    rim: fillsSpace ? RIM : undefined,
    ground: problem.groundPlane === undefined ? undefined : GROUND,
    warnings: [],
  };
}
