// The case format for editors. The build writes it to dist/case.schema.json, and no command loads it.
import { DESCRIPTIONS } from './descriptions.js';
import { wholeCase } from './schema.js';

interface Schema {
  readonly $ref?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | false;
  readonly items?: Schema;
  readonly anyOf?: readonly Schema[];
}

/** A decoder's schema with a description on each key. Lists and names of the user's choosing add no step to a path. */
function described(schema: Schema, path: readonly string[]): Schema {
  const { properties, additionalProperties, items, anyOf } = schema;
  const property = ([name, inner]: [string, Schema]): [string, object] => {
    const key = [...path, name];
    // Draft 7 ignores whatever stands beside a $ref.
    const body = inner.$ref ? { allOf: [inner] } : described(inner, key);
    return [name, { description: DESCRIPTIONS[key.join('.')], ...body }];
  };
  return {
    ...schema,
    ...(properties && { properties: Object.fromEntries(Object.entries(properties).map(property)) }),
    ...(additionalProperties && { additionalProperties: described(additionalProperties, path) }),
    ...(items && { items: described(items, path) }),
    ...(anyOf && { anyOf: anyOf.map((alternative) => described(alternative, path)) }),
  };
}

/** The case format in JSON Schema. It checks keys and the forms of values, but reads no formula. */
export const CASE_SCHEMA = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'A lobatto case',
  ...described(wholeCase.schema, []),
  required: ['mesh'],
  if: { properties: { method: { const: 'finite-difference' } }, required: ['method'] },
  else: { required: ['element'] },
};
