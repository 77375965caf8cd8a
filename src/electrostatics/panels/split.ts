// A model in all space as two: its nonlinear bodies, for finite elements, and the rest, for boundary elements.
import { cornersOf } from '../../bem/corners.js';
import type { Potential } from '../../bem/potential.js';
import type { Electrode } from '../../bem/problem.js';
import type { PanelSystem } from '../../bem/system.js';
import { InputError } from '../../errors.js';
import { union } from '../../geometry/combine.js';
import { rectangle } from '../../geometry/rectangle.js';
import type { Shape } from '../../geometry/shape.js';
import { pointAt } from '../../mesh/mesh.js';
import { beyondPanels } from '../../poisson/panels.js';
import { pick } from '../../problem/places.js';
import type { Solution } from '../../problem/solution.js';
import { layOutFitted } from '../elements/fitted-mesh.js';
import { groupNamed, type Layout } from '../elements/layout.js';
import { enclosingBall } from '../extent.js';
import type { Model, ModelConductor } from '../model.js';

/** All nonlinear materials, as one body whose surface takes its values from within. */
export function coupledBody({ materials, pointCharges, fillsSpace }: Model): Electrode & { shape: Shape } {
  const nonlinear = materials.filter(({ energy }) => energy);
  const key = [...nonlinear[0].key, 'energy'];
  if (!fillsSpace) throw beyondPanels('a nonlinear material in a closed domain', key);
  const charged = materials.find(({ surfaceCharge }) => surfaceCharge.constant !== 0);
  if (charged)
    throw beyondPanels('a surface charge together with a nonlinear material', [...charged.key, 'surfaceCharge']);
  const shapes = nonlinear.flatMap(({ shape }) => shape ?? []);
  const shape = shapes.length > 1 ? union(shapes) : shapes[0];
  const index = pointCharges.findIndex(({ at }) => shape.contains(at));
  if (index >= 0) throw beyondPanels('a point charge in a nonlinear material', ['pointCharges', index, 'at']);
  return { name: nonlinear[0].name, key: nonlinear[0].key, shape, coupled: true };
}

/** The ground, as a conductor at 0 V. */
function groundOf(model: Model): ModelConductor[] {
  const { groundPlane } = model.problem;
  if (groundPlane === undefined) return [];
  const { center, radius } = enclosingBall(model);
  const shape = rectangle({
    min: [center[0] - 2 * radius, groundPlane - 1e3 * radius],
    max: [center[0] + 2 * radius, groundPlane],
  });
  return [{ name: 'the ground plane', key: ['groundPlane'], shape, voltage: 0, charge: 0 }];
}

/** The body as a domain with no conditions but those of the conductors that touch it, and its mesh. */
export function interiorOf(model: Model, domain: Shape, outside: PanelSystem): { inner: Model; layout: Layout } {
  const { problem, outline } = outside;
  if (problem.order < 1)
    throw new InputError('The finite elements in a nonlinear material need order 1 or more.', {
      key: ['element', 'order'],
    });
  const conductors = [...model.conductors, ...groundOf(model)];
  const whole: Model = {
    ...model,
    problem: {
      ...model.problem,
      method: undefined,
      domain,
      groundPlane: undefined,
      exact: undefined,
      boundaries: undefined,
    },
    fillsSpace: false,
    conductors,
    pointCharges: [],
    appliedField: undefined,
  };
  // Seen from within, a corner of the body is harmless. The field outside makes it singular.
  const corners = [...cornersOf(outline, problem)].filter(([, { power }]) => power > 1);
  const layout = layOutFitted(
    whole,
    problem.size,
    corners.map(([vertex]) => ({ at: outline.vertices[vertex], graded: true })),
  );
  const touching = conductors.filter(({ name }) => groupNamed(layout.mesh, name, 1)?.members.length);
  return { inner: { ...whole, conductors: touching }, layout };
}

/** The potential from the finite elements within the body, and from the panels elsewhere. */
export function pieced(
  { conductors, problem }: Model,
  body: Shape,
  inside: Solution,
  outside: Potential,
): Solution['evaluate'] {
  const holds = (point: Float64Array): boolean =>
    point[1] >= (problem.groundPlane ?? -Infinity) &&
    body.contains(point) &&
    !conductors.some(({ shape }) => shape && !shape.outline.thin && shape.region.inside(point));
  return (points, beyond) => {
    const found = { values: new Float64Array(points.length / 2), gradients: new Float64Array(points.length) };
    const all = [...found.values.keys()];
    const isWithin = all.map(
      (q) => !(inside.coordinates === 'axisymmetric' && points[2 * q] < 0) && holds(pointAt(points, q, 2)),
    );
    for (const within of [true, false]) {
      const places = all.filter((q) => isWithin[q] === within);
      const own = pick(points, places, 2);
      const { values, gradients } = within ? inside.evaluate(own, true) : outside.evaluate(own, beyond);
      places.forEach((q, k) => {
        found.values[q] = values[k];
        found.gradients.set(pointAt(gradients, k, 2), 2 * q);
      });
    }
    return found;
  };
}
