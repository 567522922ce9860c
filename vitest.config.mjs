import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts', 'properties/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // By default one core is left idle, which on a machine with two doubles the time.
    maxWorkers: '100%',
    // The library keeps no state between calls, so test files can share its loaded and optimized modules.
    isolate: false,
    // Vite's runner reads every import through a getter, which slows the kernels by half. Node runs them as they are.
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: ['--import', 'tsx'],
    // Node reads any extra certificates at each start, and the tests start hundreds of commands that need none.
    env: { NODE_EXTRA_CA_CERTS: '' },
  },
});
