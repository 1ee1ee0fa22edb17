// Lint checks that look up a chain of superclasses, at private members too.
import { java } from '../template.js';

const quiet = ['', '@SuppressWarnings("serial") '];
const version = ['private static final long serialVersionUID = 1;', ''];
const equality = ['', 'public int hashCode() { return 1; }', 'public boolean equals(Object o) { return true; }'];
const plain = (name) => ['', `private ${name}() {}`, `public ${name}() {}`, `${name}() {}`];

export const serial = {
  settings: [{ compilerarg: ['-Xlint:serial', '-Werror'] }, { compilerarg: ['-Xlint:all', '-Werror'] }],
  types: {
    'p.Part': java`public ${quiet}class Part ${['implements java.io.Serializable ', '']}{ ${version} }`,
    'p.Root': java`public class Root {
  public Root(int size) {}
  ${plain('Root')}
  ${equality}
  ${['', 'private Object readResolve() { return this; }', 'protected Object writeReplace() { return this; }']}
}`,
    'p.Mid': java`public ${quiet.toReversed()}class Mid extends Root ${['implements java.io.Serializable ', '']}{
  ${version}
  public Mid() { super(1); ${['', 'hook();']} }
  public ${['', 'final ']}void hook() {}
}`,
    'p.Leaf': java`public class Leaf extends Mid ${['', 'implements java.io.Serializable ']}{
  ${version}
  ${['', 'Part part;', 'Part[] parts;', 'transient Part part;', 'public Leaf() { hook(); }']}
  ${equality}
}`,
    'p.User': java`public class User { Object f() { return ${['new Leaf()', 'new Mid() {}', 'new Root()', 'new Root(1) {}']}; } }`,
  },
};
