import esbuild from 'esbuild';
import gulp from 'gulp';
import javac from 'gulp-ant-javac';

const server = () => gulp.src('server/**/*.java').pipe(javac({ destdir: 'build/classes', release: 17, debug: true }));
const script = () => esbuild.build({ entryPoints: ['web/app.ts'], outdir: 'build/public', bundle: true });
const page = () => gulp.src('web/*.html').pipe(gulp.dest('build/public'));

export function watch() {
  gulp.watch('server', { ignoreInitial: false }, server);
  gulp.watch('web/**', { ignoreInitial: false }, gulp.parallel(script, page));
}

export default gulp.parallel(server, script, page);
