// Triangular solves with the columns from … to − 1 of a panel, laid out as panel.ts describes. A forward sweep is told
// where those columns begin, and a backward one where they end.
import { axpy, bytes, dot } from './vector';

/** x ← L⁻¹x. */
export function forwardLower(column: usize, n: i32, symmetric: bool, from: i32, to: i32, x: usize): void {
  for (let j = from; j < to; j++) {
    const diagonal = symmetric ? column : column + bytes(j);
    const unknown = x + bytes(j);
    if (symmetric) store<f64>(unknown, load<f64>(unknown) / load<f64>(diagonal));
    inline.always(axpy(n - j - 1, -load<f64>(unknown), diagonal + 8, unknown + 8));
    column = diagonal + bytes(n - j);
  }
}

/** x ← L⁻ᵀx. */
export function backwardLower(end: usize, n: i32, symmetric: bool, from: i32, to: i32, x: usize): void {
  for (let j = to - 1; j >= from; j--) {
    const diagonal = end - bytes(n - j);
    const unknown = x + bytes(j);
    const rest = load<f64>(unknown) - inline.always(dot(n - j - 1, diagonal + 8, unknown + 8));
    store<f64>(unknown, symmetric ? rest / load<f64>(diagonal) : rest);
    end = symmetric ? diagonal : diagonal - bytes(j);
  }
}

/** x ← U⁻ᵀx. */
export function forwardUpper(column: usize, n: i32, k: i32, from: i32, to: i32, x: usize): void {
  for (let j = from; j < to; j++) {
    const rest = load<f64>(x + bytes(j)) - dot(min(j, k), column, x);
    store<f64>(x + bytes(j), j < k ? rest / load<f64>(column + bytes(j)) : rest);
    column += bytes(j < k ? n : k);
  }
}

/** x ← U⁻¹x. */
export function backwardUpper(end: usize, n: i32, k: i32, from: i32, to: i32, x: usize): void {
  for (let j = to - 1; j >= from; j--) {
    end -= bytes(j < k ? n : k);
    if (j < k) store<f64>(x + bytes(j), load<f64>(x + bytes(j)) / load<f64>(end + bytes(j)));
    inline.always(axpy(min(j, k), -load<f64>(x + bytes(j)), end, x));
  }
}
