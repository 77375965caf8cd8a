// Writes the JSON Schema of case files, from the compiled decoders.
import { writeFileSync } from 'node:fs';
import { CASE_SCHEMA } from '../dist/case/json-schema.js';

writeFileSync(new URL('../dist/case.schema.json', import.meta.url), `${JSON.stringify(CASE_SCHEMA, undefined, 2)}\n`);
