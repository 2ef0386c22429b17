import diVerify from 'eslint-plugin-di-verify';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

export default defineConfig({
  files: ['**/*.ts'],
  extends: [tseslint.configs.base, diVerify.configs.recommended],
  languageOptions: { parserOptions: { projectService: true } },
});
