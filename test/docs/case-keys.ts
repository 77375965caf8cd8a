import { CASE_SCHEMA } from '../../src/case/json-schema.js';

function has(schema, steps) {
  if (steps.length === 0) return true;
  if (schema.$ref) return has(CASE_SCHEMA.properties!.domain, steps);
  const alternatives = schema.anyOf ?? schema.allOf;
  if (alternatives) return alternatives.some((each) => has(each, steps));
  const [step, ...rest] = steps;
  const inner = (/^\d+$/.test(step) && schema.items) || (schema.properties?.[step] ?? schema.additionalProperties);
  // A schema with no type takes anything.
  return inner ? has(inner, rest) : !schema.type && !schema.enum;
}

/** Whether a case may have a dotted key, as `--set` and a study write them. */
export const isCaseKey = (dotted: string) => has(CASE_SCHEMA, dotted.split('.'));
