import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default typescript.config(
  { ignores: ['dist', '.tmp'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'no-eval': 'error', 'no-new-func': 'error' } },
  {
    files: ['src/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // The one place that makes a function from text. None of that text is a user's.
  { files: ['src/compiler/source.ts'], rules: { 'no-new-func': 'off' } },
  { files: ['spec/**', 'bench/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
