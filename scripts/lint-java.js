// Compiles the Java sources of the worker, the agent and the Maven extension with every warning as an error, and throws the classes away.
import path from 'node:path';
import { javac, javaFiles, project, removeProjects, REPOSITORY } from '../test/support/project.js';

const PACKAGES = ['api', 'code', 'comp', 'file', 'main', 'model', 'parser', 'processing', 'tree', 'util'];

const { ok, output } = javac([
  ...PACKAGES.map((name) => `--add-exports=jdk.compiler/com.sun.tools.javac.${name}=ALL-UNNAMED`),
  ...['-Xlint:all', '-Werror', '-proc:none', '-d', project().dir],
  ...javaFiles(path.join(REPOSITORY, 'lib')),
]);
removeProjects();
process.stderr.write(output);
process.exitCode = Number(!ok);
