import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^rxfem$/, replacement: source('src/index.ts') },
      { find: /^rxfem\/(node|view)$/, replacement: source('src/$1/index.ts') },
      { find: /^rxfem\/properties$/, replacement: source('properties/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts', 'properties/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // By default one core is left idle, which on a machine with two doubles the time.
    maxWorkers: '100%',
    // The library keeps no state between calls, so test files can share its loaded and optimized modules.
    isolate: false,
    // Node reads any extra certificates at each start, and the tests start hundreds of commands that need none.
    env: { NODE_EXTRA_CA_CERTS: '' },
  },
});
