import { defineConfig } from 'vitest/config';

const shared = { testTimeout: 180_000, hookTimeout: 300_000, setupFiles: ['test/support/setup.js'] };

/** The tests that start no process of their own for each case. */
const QUICK = [
  'test/{maven,model,options,plan,system}/*.test.js',
  'test/formats/class-abi.test.js',
  'test/pipeline/{scenarios-?,tasks}.test.js',
  'test/stream/vinyl.test.js',
  'test/survey/parsers.test.js',
  'test/worker/protocol.test.js',
];

const project = (name, include, exclude = []) => ({ extends: true, test: { ...shared, name, include, exclude } });

export default defineConfig({
  test: {
    // The built package is loaded by Node itself, as users load it.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    unstubEnvs: true,
    maxWorkers: '100%',
    // Test files share their processes, and so the warm JVMs of the plugin and of plain javac.
    isolate: false,
    projects: [
      project('quick', QUICK),
      project('main', ['test/**/*.test.js'], [...QUICK, 'test/external/**']),
      project('external', ['test/external/**/*.test.js']),
    ],
  },
});
