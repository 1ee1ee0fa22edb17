// Code that runs outside methods. A neighbour's bodies may be skipped, but its warnings and constants must not change.
import { java } from '../template.js';

const wrapped = (statement) => [
  java`new Runnable() { public void run() { ${statement} } }.run();`,
  java`Runnable r = () -> { ${statement} }; r.run();`,
  java`class Local { void run() { ${statement} } } new Local().run();`,
  statement,
];
const statement = [
  java`try (Handle h = new Handle()) { ${wrapped(['h.use();', 'h.hashCode();', 'Objects.hash();'])} }`,
  java`int n = Handle.SIZE; ${wrapped(['Objects.hash(n);', 'Objects.hash(1 / Handle.SIZE);', 'new Handle().use();'])}`,
  '',
];
const block = [
  java`static { ${statement} }`,
  java`{ ${statement} }`,
  java`static final Runnable TASK = () -> { ${statement} };`,
  java`final Object task = new Object() { { ${statement} } };`,
  java`void method() { ${statement} }`,
];

export const initialisers = {
  settings: [{ compilerarg: ['-Xlint:all', '-Werror'] }, { compilerarg: ['-Xlint:all', '-Werror'], release: 11 }],
  types: {
    'p.Handle': java`public class Handle implements ${['AutoCloseable', 'java.io.Closeable']} {
  public static final int SIZE = ${[1, 2, 0, '"".length()']};
  ${['', '@Deprecated ']}public void use() {}
  public void close() ${['', 'throws Exception ']}{}
}`,
    'p.Base': java`public ${['', '@SuppressWarnings({"try", "deprecation"}) ']}class Base {
  ${block}
  static final int K${[' = 1;', ' = Handle.SIZE;', '; static { K = 2; }', ' = new Object() { int n = 3; }.n;']}
  ${['', java`static class Nested { ${block} }`]}
}`,
    'p.Mode': java`public enum Mode { ON${['', java` { { ${statement} } }`]}, OFF; ${['', block]} }`,
    'p.Sub': java`public class Sub ${['extends Base ', 'extends Base.Nested ', '']}{ Object f() { return ${[1, 2, 'Base.K', 'Mode.ON', 'new Base() {}']}; } }`,
    'p.User': java`public class User { ${block} int g() { return ${['Base.K', 'Mode.OFF.ordinal()', 0]}; } }`,
  },
};
