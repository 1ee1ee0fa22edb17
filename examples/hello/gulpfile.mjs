import { execFileSync } from 'node:child_process';
import path from 'node:path';
import gulp from 'gulp';
import javac from 'gulp-ant-javac';

export const build = () => gulp.src('src/**/*.java').pipe(javac({ destdir: 'build' }));

async function run() {
  const java = process.env.JAVA_HOME ? path.join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
  execFileSync(java, ['-cp', 'build', 'hello.Hello'], { stdio: 'inherit' });
}

export default gulp.series(build, run);
