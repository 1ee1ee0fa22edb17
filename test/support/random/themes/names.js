// Top-level classes whose names meet those that javac makes up, and classes that have no name to use.
import { jdk } from '../../jdks.js';
import { java } from '../template.js';

const body = [
  '',
  'Object o = new Object() {};',
  'static class In {}',
  'void f() { class In {} }',
  'int f(Thread.State s) { switch (s) { case NEW: return 1; default: return 0; } }',
];
const members = java`static int twice(int n) { return ${[2, 3]} * n; } static final int K = ${[1, 2]}; void main() {}`;
const tool = [java`public ${['final ', '']}class Tool { ${members} }`, java`final class Tool { ${members} }`];
const maybe = (name) => [java`public class ${name} { ${body} }`, ''];

export const names = {
  settings: [{ compilerarg: [] }, { compilerarg: ['-Xlint:all', '-Werror'] }],
  types: {
    'p.A': java`public class A { ${body} ${['', 'Object more = new Object() {};']} }`,
    'p.A$1': maybe('A$1'),
    'p.A$In': maybe('A$In'),
    'p.A$1In': maybe('A$1In'),
    'p.User': java`public class User { ${['A', 'A$1', 'A$In', 'A.In', 'A$In.In']} field; }`,
    // The last alternative is a compact source file.
    Tool: jdk.version >= 25 ? [...tool, members] : tool,
    Main: java`public class Main { Object f() { return ${['Tool.twice(1)', 'Tool.K', 'new Tool()', 'null']}; } }`,
  },
};
