import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/, lowest row first. A folder imports only from the rows below its own. */
const ROWS = [
  ['linalg', 'expression', 'chart'],
  ['reference', 'geometry', 'green'],
  ['mesh'],
  ['problem'],
  ['assembly', 'mesher'],
  ['sbm', 'bem', 'exterior', 'multigrid', 'petsc', 'fourier', 'fd', 'io'],
  ['poisson'],
  ['study', 'electrostatics', 'plot'],
  ['case'],
  ['node', 'reproduce'],
  ['cli', 'web'],
];
const USES_NODE = ['node', 'cli'];

const layerRules = ROWS.flatMap((row, level) =>
  row.map((folder) => {
    const barred = ROWS.slice(level)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [];
    if (barred.length > 0) {
      patterns.push({ regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `${folder}/ may import only lower rows.` });
    }
    if (!USES_NODE.includes(folder)) patterns.push({ regex: '^node:', message: `${folder}/ must run in a browser.` });
    return { files: [`src/${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'out', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'no-eval': 'error', 'no-new-func': 'error' },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['bench/playground.js'], languageOptions: { globals: globals.browser } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  layerRules,
);
