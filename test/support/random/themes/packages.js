// Packages that are imported on demand while they fill up and empty. Java 8 has its own rule for when one exists.
import { java, lines } from '../template.js';

const imports = ['q.*', 'r.*', 'q.sub.*', 'java.io.*', 'q.Old', 'static q.Old.*'].map((name) => `import ${name};`);
const info = (name) => java`${['', '@Deprecated ', '/** Text. */ ']}package ${name};`;
const type = (name) => [java`${['public ', '']}class ${name} { ${['', 'public static class Timer {}']} }`, ''];

export const packages = {
  settings: [{ compilerarg: [], release: 8 }, { compilerarg: ['-Xpkginfo:always'], release: 8 }, { compilerarg: [] }],
  library: 0.15,
  types: {
    'q.Old': type('Old'),
    'q.sub.Timer': type('Timer'),
    'r.package-info': info('r'),
    'r.Fresh': type('Fresh').reverse(),
    'p.package-info': info('p'),
    'p.User': java`${lines(2, () => imports)}public class User { ${['Object', 'Old', 'Timer', 'Fresh', 'q.Old']} field; }`,
    'p.Other': java`${['', 'import r.*;', 'import r.*;', imports]} public class Other {}`,
  },
};
