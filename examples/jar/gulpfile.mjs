import gulp from 'gulp';
import javac from 'gulp-ant-javac';
import zip from 'gulp-zip';

// Resources, the manifest among them, pass through. `emit: 'all'` adds the classes that needed no compiling.
const jar = () =>
  gulp
    .src(['src/main/java/**/*.java', 'src/main/resources/**'], { encoding: false })
    .pipe(javac({ destdir: 'build/main', emit: 'all' }))
    .pipe(zip('app.jar'))
    .pipe(gulp.dest('build'));

const tests = () => gulp.src('src/test/java/**/*.java').pipe(javac({ destdir: 'build/test', classpath: 'build/main' }));

export default gulp.series(jar, tests);
