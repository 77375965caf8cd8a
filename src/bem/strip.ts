/**
 * Nagel's closed forms for a straight strip from the origin to (ex, ey), seen from (px, py). It writes ∫Pₖ(2s − 1) G ds
 * and its gradient for k = 0 and 1, three numbers each. On the strip itself the normal derivative is the principal value.
 */
export function stripMoments(ex: number, ey: number, px: number, py: number, isOn: boolean, out: Float64Array): void {
  const length = Math.hypot(ex, ey);
  const cos = ex / length;
  const sin = ey / length;
  // In units of the length, from the strip's middle.
  const x = (px * cos + py * sin) / length - 0.5;
  const y = isOn ? 0 : (py * cos - px * sin) / length;
  const first = (x + 0.5) ** 2 + y * y;
  const second = (x - 0.5) ** 2 + y * y;
  const logFirst = first > 0 ? Math.log(first) : 0;
  const logSecond = second > 0 ? Math.log(second) : 0;
  const angle = isOn ? 0 : Math.atan2(y, x * x + y * y - 0.25);
  // I₀ = ∫ ln(u² + y²) du and I₁ = ∫ u ln(u² + y²) du, from x − ½ to x + ½.
  const I0 = (x + 0.5) * logFirst - (x - 0.5) * logSecond + 2 * y * angle - 2;
  const I1 = (first * logFirst - second * logSecond) / 2 - x;
  const logRatio = logFirst - logSecond;
  const scale = -1 / (4 * Math.PI);
  out[0] = scale * (I0 + 2 * Math.log(length));
  out[3] = scale * 2 * (x * I0 - I1);
  for (let k = 0; k < 2; k++) {
    const along = k === 0 ? logRatio : 2 * (x * logRatio + 2 * y * angle - 2);
    const across = k === 0 ? 2 * angle : 2 * (2 * x * angle - y * logRatio);
    out[3 * k + 1] = (scale * (along * cos - across * sin)) / length;
    out[3 * k + 2] = (scale * (along * sin + across * cos)) / length;
  }
}
