import path from 'node:path';
import esbuild from 'esbuild';
import { execa } from 'execa';
import gulp from 'gulp';
import javac, { classpath, compile } from 'gulp-ant-javac';

const pom = 'pom.xml';
const java = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin/java') : 'java';
const run = (jars, ...args) => execa(java, ['-cp', jars.join(path.delimiter), ...args], { stdio: 'inherit' });

const classes = () => gulp.src('src/main/java/**/*.java').pipe(javac({ pom, prepare: true }));
const script = () => esbuild.build({ entryPoints: ['web/app.ts'], outdir: 'target/classes/static', bundle: true });

// Spring's devtools restart the application when its classes change. Only other jars need a new server.
let server;
async function serve() {
  const jars = await classpath({ pom, scope: 'runtime' });
  if (server?.kill()) await server.catch(() => {});
  server = run(jars, 'shop.Application', '--spring.profiles.active=dev');
  server.catch((error) => error.isTerminated || console.error(`The server ended with status ${error.exitCode}.`));
}

async function watch() {
  gulp.watch('src/main', { delay: 50 }, classes);
  gulp.watch('web/**', script);
  gulp.watch(pom, gulp.series(classes, serve));
}

async function junit() {
  await compile({ pom, prepare: true, scope: 'test' });
  const launcher = ['org.junit.platform.console.ConsoleLauncher', 'execute', '--scan-classpath', '--fail-if-no-tests'];
  await run(await classpath({ pom, scope: 'test' }), ...launcher).catch(() => Promise.reject('Tests failed'));
}

const build = gulp.parallel(classes, script);
export const dev = gulp.series(watch, build, serve);
export const test = junit;
export default build;
