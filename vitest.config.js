import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 180_000, hookTimeout: 300_000, setupFiles: ['test/support/setup.js'] };

export default defineConfig({
  test: {
    // The built package is loaded by Node itself, as users load it.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    unstubEnvs: true,
    maxWorkers: '100%',
    projects: [
      {
        extends: true,
        test: { ...shared, name: 'main', include: ['test/**/*.test.js'], exclude: ['test/external/**'] },
      },
      { extends: true, test: { ...shared, name: 'external', include: ['test/external/**/*.test.js'] } },
    ],
  },
});
