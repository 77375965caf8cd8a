import { Influence } from '../../bem/influence.js';
import { GRADIENT } from '../../bem/kernel.js';
import { nodesOf } from '../../bem/nodes.js';
import { addPanels, type Potential } from '../../bem/potential.js';
import { beyondPanels } from '../../poisson/panels.js';

/**
 * In one medium a conductor exerts no force on itself, so F = ∮ σE with the field of all other charge, its own image
 * included. That field is smooth, even at the edge of a plate.
 */
export function conductorForces({ system, layer }: Potential): number[][] {
  const { problem, panels, outline, influence } = system;
  const { ground, order, electrodes } = problem;
  const free = new Influence(order);
  return electrodes.map(({ name }, k) => {
    const own = panels.filter(({ border }) => border.electrode === k);
    const others = panels.filter(({ border }) => border.electrode !== k);
    const media = new Set(own.flatMap(({ border }) => [border.left, border.right]));
    const ends = new Set(own.flatMap(({ border }) => [border.from, border.to]));
    const touches = others.some(({ border }) => ends.has(border.from) || ends.has(border.to));
    if ((media.delete(0) && !outline.shielding[k]) || media.size > 1 || touches || system.standsOnGround(own))
      throw beyondPanels(`the force on "${name}", which touches more than one medium or another boundary`, ['method']);
    const [kappa] = media;
    const force = [0, 0];
    for (const node of own.flatMap(nodesOf)) {
      const unknown = node.panel.unknowns[node.j];
      const jet = layer.driven ? system.known()[unknown].slice() : new Float64Array(3);
      addPanels(influence, others, layer.density, node, GRADIENT, jet);
      const image = new Float64Array(3);
      if (ground !== undefined) {
        const mirrored = { ...node, y: 2 * ground - node.y, dy: -node.dy, panel: undefined };
        addPanels(free, own, layer.density, mirrored, GRADIENT, image);
      }
      const charge = kappa * layer.density[unknown] * node.panel.measures[node.j];
      if (!node.panel.revolved) force[0] -= charge * (jet[1] - image[1]);
      force[1] -= charge * (jet[2] + image[2]);
    }
    return force;
  });
}
