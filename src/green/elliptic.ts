/** Complete elliptic integrals of parameter m = k². */
export interface EllipticIntegrals {
  K: number;
  E: number;
  /** T in K − E = K (m/2 + m² T). With it, differences that cancel as m → 0 keep all their digits. */
  T: number;
}

/**
 * K(m) and E(m) by the arithmetic-geometric mean, from the complement 1 − m, which near the singularity m = 1 is known
 * far better than m. A hot loop passes its own `out`.
 */
export function ellipticIntegrals(
  complement: number,
  out: EllipticIntegrals = { K: 0, E: 0, T: 0 },
): EllipticIntegrals {
  if (complement === 0) return Object.assign(out, { K: Infinity, E: 1, T: 0.5 });
  const m = 1 - complement;
  const root = Math.sqrt(complement);
  let a = (1 + root) / 2;
  let b = Math.sqrt(root);
  // c is cₙ/m, where cₙ₊₁ = cₙ²/(4aₙ₊₁) is half the gap between the means, and m² T = Σ 2ⁿ⁻¹cₙ² over n ≥ 1.
  let c = 1 / (4 * a);
  let T = c * c;
  for (let power = 2; Math.abs(m * c) > 1e-8 * a; power *= 2) {
    const mean = (a + b) / 2;
    b = Math.sqrt(a * b);
    a = mean;
    c = (m * c * c) / (4 * a);
    T += power * c * c;
  }
  out.K = Math.PI / (2 * a);
  out.E = out.K * (1 - m / 2 - m * m * T);
  out.T = T;
  return out;
}
