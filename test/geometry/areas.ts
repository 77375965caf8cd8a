const GAUSS = [
  [0, 128 / 225],
  ...[-1, 1].flatMap((sign) =>
    [-1, 1].map((side) => [
      (side * Math.sqrt(5 + 2 * sign * Math.sqrt(10 / 7))) / 3,
      (322 - 13 * sign * Math.sqrt(70)) / 900,
    ]),
  ),
];

/** The area of the faces of an arrangement for which `holds(inside)`, as ∮ x dy along the edges around them. */
export function enclosedArea({ edges, vertices }, holds) {
  let area = 0;
  for (const { curve, left, right } of edges) {
    const sign = Number(holds(left)) - Number(holds(right));
    for (let k = 0; k < 32; k++) {
      for (const [r, weight] of GAUSS) {
        const t = (k + (1 + r) / 2) / 32;
        area += (sign * weight * (curve.point(t)[0] - vertices[0][0]) * curve.derivative(t)[1]) / 64;
      }
    }
  }
  return area;
}
