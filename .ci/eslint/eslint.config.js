// The patterns are relative to the top of the repository, from which ESLint is run:
//   .ci/eslint/node_modules/.bin/eslint -c .ci/eslint/eslint.config.js lib/viewer tests/lib/viewer
'use strict';
const js = require('@eslint/js');
const globals = require('globals');

const PARSES_HTML = 'Text from a lock or a note must stay text. Build elements with html() and svg().';

module.exports = [
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-var': 'error',
      'prefer-const': ['error', { destructuring: 'all' }],
    },
  },
  {
    files: ['lib/viewer/*.js'],
    languageOptions: { ecmaVersion: 2021, sourceType: 'script', globals: globals.browser },
    rules: {
      // The files are joined into one script and use each other's top-level names. ESLint sees one
      // file at a time, so it leaves those names to tsc, which sees them all.
      'no-undef': 'off',
      'no-unused-vars': ['error', { vars: 'local' }],
      'no-restricted-properties': ['error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property, message: PARSES_HTML })),
        { object: 'document', property: 'write', message: PARSES_HTML }],
    },
  },
  {
    files: ['tests/lib/viewer/*.js'],
    languageOptions: { ecmaVersion: 2022, sourceType: 'commonjs', globals: globals.node },
  },
];
