import gulp from 'gulp';
import javac from 'gulp-ant-javac';

export default () => gulp.src('src/**/*.java').pipe(javac({ modulesourcepath: 'src/*/java', destdir: 'build' }));
