export const MAX_CASE_BYTES = 2 * 2 ** 20;
export const MAX_NESTING = 64;
export const MAX_ALIASES = 1000;
/** Of a case with its aliases expanded. */
export const MAX_VALUES = 1_000_000;
export const MAX_TABLE_BYTES = 64 * 2 ** 20;
