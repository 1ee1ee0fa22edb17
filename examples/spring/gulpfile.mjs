import browser from 'browser-sync';
import esbuild from 'esbuild';
import { execa } from 'execa';
import gulp from 'gulp';
import { compile, program, watch } from 'gulp-ant-javac';

const project = { pom: 'pom.xml', prepare: true };
const port = process.env.SERVER_PORT ?? 8080;
const quietly = { online: false, open: false, ui: false };
const server = program({ ...project, ready: port, args: '--server.address=127.0.0.1' });

const classes = () => compile(project);
const script = () => esbuild.build({ entryPoints: ['web/app.ts'], outdir: 'target/classes/static', bundle: true });
const reload = async () => browser.reload();
const proxy = (done) => browser.init({ ...quietly, listen: 'localhost', proxy: `127.0.0.1:${port}` }, done);
const watchJava = () => watch(project, () => server.update().then(reload));
const watchWeb = async () => gulp.watch('web', { ignoreInitial: false }, gulp.series(script, reload));

export const dev = gulp.parallel(proxy, watchJava, watchWeb);
export const test = gulp.series(classes, () => execa('mvn', ['test', '-Dmaven.main.skip'], { stdio: 'inherit' }));
export default gulp.parallel(classes, script);
