const { compile } = require('gulp-ant-javac');

module.exports = (grunt) => {
  grunt.registerTask('default', 'Compile the Java sources', function () {
    const done = this.async();
    compile({ srcdir: 'src', destdir: 'build' }).then((result) => {
      grunt.log.ok(`Compiled ${result.compiled.length} source(s)`);
      done();
    }, done);
  });
};
