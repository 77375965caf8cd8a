export { type ShiftedRule, shiftedRule } from './rule.js';
