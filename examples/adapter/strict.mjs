import path from 'node:path';

const javac = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin', 'javac') : 'javac';

/** @type {import('gulp-ant-javac').CompilerAdapter} */
export default {
  name: 'strict',
  compile: (job) =>
    job.run(javac, [`-Xlint:${job.adapterOptions.lint}`, '-Werror', ...job.javacArguments(), ...job.files]),
};
