import gulp from 'gulp';
import javac from 'gulp-ant-javac';

export default () =>
  gulp
    .src('src/**/*.java')
    .pipe(javac({ destdir: 'build', compiler: './strict.mjs', adapterOptions: { lint: 'all' } }));
