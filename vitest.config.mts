import { defineConfig } from 'vitest/config';

// The timeouts only end a hang: a test that makes a program takes seconds on a busy machine.
const shared = { setupFiles: ['tests/support/setup.ts'], testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          ...shared,
          name: 'source',
          include: ['tests/**/*.test.ts'],
          exclude: ['**/node_modules/**', 'tests/package/**', 'tests/browser/**'],
        },
      },
      { test: { ...shared, name: 'browser', include: ['tests/browser/*.test.ts'] } },
      {
        test: {
          ...shared,
          name: 'package',
          include: ['tests/package/*.test.ts'],
          testTimeout: 300_000,
          hookTimeout: 900_000,
        },
      },
    ],
  },
});
