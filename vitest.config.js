import { globSync } from 'tinyglobby';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { isSecondJdk, isSelected } from './test/support/matrix.js';

/** These tests start no process of their own for each case. */
const QUICK = filesMatching([
  'test/{gradle,maven,model,options,plan,system}/*.test.js',
  'test/formats/class-{abi,code}.test.js',
  'test/pipeline/{scenarios-?,tasks}.test.js',
  'test/stream/vinyl.test.js',
  'test/survey/parsers.test.js',
  'test/worker/protocol.test.js',
]);

/** These tests need only a JDK, but make hundreds of builds, start many processes or await time-outs. `npm test` leaves them out. */
const SLOW = filesMatching([
  'test/cache/server.test.js',
  'test/pipeline/{locking,random-edits}.test.js',
  'test/program/{agent,lifetime,random-edits}.test.js',
  'test/publish/interruptions.test.js',
  'test/stream/gulp-command.test.js',
  'test/watch/gulp.test.js',
  'test/worker/{daemon,install,isolation,lifetime}.test.js',
]);

/** These files are in every part of the matrix, and choose their scenarios by tags. */
const SCENARIOS = filesMatching([
  'test/pipeline/scenarios-?.test.js',
  'test/external/{other-javacs,processor-scenarios}.test.js',
]);

/** CI repeats these files on the second JDK, because they depend on javac's internals, messages or formats. */
const ON_SECOND_JDK = filesMatching([
  'test/compile/*.test.js',
  'test/compilers/{ant-manual,messages}.test.js',
  'test/external/commons-lang.test.js',
  'test/formats/{argument-file,class-abi,class-code}.test.js',
  'test/pipeline/{idle-processors,processor-views,processors}.test.js',
  'test/program/{agent,random-edits,swap}.test.js',
  'test/survey/jars.test.js',
  'test/worker/{isolation,parsing}.test.js',
]);

const LEFT_OUT = filesMatching(['test/**/*.test.js']).filter((file) => {
  const isInCi = !isSecondJdk || ON_SECOND_JDK.includes(file);
  return !SCENARIOS.includes(file) && !isSelected(isInCi);
});

// Maven 3.8 resumes a download in a file with a fixed name, which two Mavens that run at once would share.
const MAVEN_OPTS = `${process.env.MAVEN_OPTS ?? ''} -Daether.connector.resumeDownloads=false`.trim();

/** Vitest starts the largest files first. The processor scenarios have a tiny file and take longest, so they go ahead. */
class LongestFirst extends BaseSequencer {
  async sort(files) {
    const sorted = await super.sort(files);
    const isLongest = ({ moduleId }) => moduleId.endsWith('/processor-scenarios.test.js');
    return [...sorted.filter(isLongest), ...sorted.filter((file) => !isLongest(file))];
  }
}

export default defineConfig({
  test: {
    // The built package is loaded by Node itself, as users load it.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
    unstubEnvs: true,
    maxWorkers: '100%',
    // Test files share their processes, and so the warm JVMs of the plugin and of plain javac.
    isolate: false,
    sequence: { sequencer: LongestFirst },
    projects: [
      project('quick', { include: QUICK }),
      project('main', { include: ['test/**/*.test.js'], exclude: [...QUICK, ...SLOW, 'test/external/**'] }),
      project('slow', { include: SLOW }),
      project('external', {
        include: ['test/external/**/*.test.js'],
        globalSetup: ['test/support/pack.js', 'test/support/gradle-home.js', 'test/support/install-jdks.js'],
        env: { MAVEN_OPTS },
      }),
    ],
  },
});

function project(name, { exclude = [], ...settings }) {
  const shared = { testTimeout: 180_000, hookTimeout: 300_000, setupFiles: ['test/support/setup.js'] };
  return { extends: true, test: { ...shared, ...settings, name, exclude: [...exclude, ...LEFT_OUT] } };
}

/** A pattern that matches nothing is an error, so that a renamed file does not drop out of its list unnoticed. */
function filesMatching(patterns) {
  return patterns.flatMap((pattern) => {
    const files = globSync(pattern, { cwd: import.meta.dirname });
    if (files.length === 0) throw new Error(`No test file matches ${pattern}.`);
    return files;
  });
}
