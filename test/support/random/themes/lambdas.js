// Lambdas passed to overloads. An overload that loses leaves no trace, until its interface gains or loses a method.
import { java } from '../template.js';

const second = ['void second();', 'default void second() {}', '', 'boolean equals(Object other);'];
const shape = ['Job', 'Half', 'Pair', 'Result', 'Supplier<Result>'];
const library = ['Runnable', 'Supplier<IntSupplier>', 'IntSupplier', 'Object'];
const lambda = ['() -> {}', '() -> () -> 1', '() -> 1', '() -> null', 'Thread::dumpStack', '() -> { throw null; }'];
const use = [
  java`Maker.api().run(${lambda});`,
  java`Api.start(${[lambda[1], ...lambda]});`,
  java`new Api().run(${lambda});`,
  'Maker.use(1);',
  java`Object o = (${shape}) ${lambda};`,
];

export const lambdas = {
  settings: [{ compilerarg: [] }, { compilerarg: [] }, { compilerarg: ['-Xlint:all', '-Werror'] }],
  types: {
    'p.Result': java`public interface Result { int first(); ${second} }`,
    'p.Pair': java`public interface Pair { ${['Result', 'void', 'int']} first(); ${second} }`,
    'p.Half': java`public interface Half extends Pair { ${['default void second() {}', '', 'void second();', 'void third();']} }`,
    'p.Job': java`public interface Job ${['', 'extends Pair ', 'extends Runnable ']}{ ${['void run();', '<T> void run();', '']} ${second} }`,
    'p.Base': java`public class Base { ${['public', 'private']} void run(${shape} job) {} }`,
    'p.Api': java`public class Api ${['extends Base ', '']}{
  public void run(${library} job) {}
  public static void start(${['Half', ...shape]} job) {}
  public static void start(${[library[1], ...library]} job) {}
}`,
    'p.Maker': java`public class Maker {
  public static ${['Api', 'Base']} api() { return null; }
  public static void use(int n) {}
  ${['public static void use(Api api, int n) {}', 'public static void use(Job job) {}', '']}
}`,
    'p.User': java`public class User { void f() { ${['Maker.use(1);', use]} } }${[java`\nclass Second { void f() { ${use} } }`, '']}`,
    'p.Other': java`public class Other { void f() { ${[use[1], use]} } }`,
  },
};
