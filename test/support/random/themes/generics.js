// Bounds and wildcards, which decide overloads, casts and bridges far from where they are declared.
import { java, lines } from '../template.js';

const bound = [' extends Number', '', ' extends Shape', ' extends Comparable<T>', ' extends Object & Shape'];
const argument = ['?', '? extends Number', '? extends Shape', '? super Integer', 'Integer', 'Circle'];
const bounded = ['? extends Number', '? extends Shape', '? extends Comparable<?>', '?'];
const call = ['Store.all()', 'Store.one()', 'Store.one().get()', 'Store.all().get(0)', 'Store.make()', 'new Crate<>()'];
const use = [
  java`Pick.kind(${call})`,
  java`Pick.kind(${call})`,
  java`"" + ${call}`,
  java`(Shape) ${call}`,
  java`Arrays.asList(${call}, ${call}).size()`,
];

export const generics = {
  settings: [{ compilerarg: [] }, { compilerarg: ['-Xlint:all', '-Werror'] }],
  types: {
    'p.Shape': java`public interface Shape ${['', 'extends Comparable<Shape> ', 'extends Cloneable ']}{}`,
    'p.Circle': java`public abstract ${['', '@Deprecated ']}class Circle ${['implements Shape ', 'extends Thread implements Shape ', '']}{}`,
    'p.Box': java`public class Box<T${bound}> {
  public ${['T', 'Object', 'List<? extends T>']} get() { return null; }
  public void put(${['T', 'Object', 'List<T>']} item) {}
}`,
    'p.Crate': java`public class Crate<T${bound}> ${['extends Box<T> ', '']}{ ${['', 'public T get() { return null; }', 'public void put(T item) {}']} }`,
    'p.Store': java`public class Store {
  public static List<${[java`Box<${argument}>`, java`? extends Box<${argument}>`, java`Crate<${argument}>`]}> all() { return null; }
  public static ${['Box', 'Crate']}<${argument}> one() { return null; }
  public static <T${bound}> ${['T', 'List<T>', 'T[]']} make() { return null; }
}`,
    'p.Pick': java`public class Pick {
  public static int kind(Object other) { return 0; }
  ${[java`public static int kind(List<Box<${bounded}>> all) { return 1; }`, java`public static int kind(List<? extends Box<${bounded}>> all) { return 1; }`, '']}
  ${[java`public static int kind(Box<${bounded}> one) { return 2; }`, '']}
  ${['', 'public static int kind(Number n) { return 3; }', java`public static <T${bound}> long kind(T[] items) { return 4; }`, 'public static int kind(Shape s) { return 5; }']}
}`,
    'p.User': java`public class User {\n  ${lines(2, (n) => java`Object f${n}() { return ${use}; }`)}}`,
    'p.Heir': java`public class Heir ${['extends Box<Integer> ', 'extends Crate<Integer> ', 'extends Box<Circle> ', '']}{
  ${['public void put(Integer item) {}', 'public Integer get() { return 1; }', '']}
}`,
  },
};
