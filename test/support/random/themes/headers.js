// Native headers, which repeat inherited constants and spell out facts about parameter types.
import { java } from '../template.js';

const constant = (name) => [
  java`${['public', 'private', 'protected']} static final ${['int', 'long', 'char', 'double']} ${name} = ${[1, 2, 3, 'Limits.MAX', '"".length()']};`,
  `static final String ${name} = "s";`,
  `final int ${name} = 4;`,
  '',
];
const type = ['Fault', 'int', 'Fault[]', 'Limits', 'Root.Inner', 'List<Fault>'];

export const headers = {
  settings: [{ compilerarg: [], nativeheaderdir: 'out/include' }],
  types: {
    'p.Limits': java`public interface Limits { int MAX = ${[7, 8, 9]}; }`,
    'p.Cause': java`public class Cause ${['extends Exception ', '', 'extends Error ']}{}`,
    'p.Fault': java`public class Fault ${['extends Cause ', '']}{}`,
    'p.Root': java`public class Root ${['', 'implements Limits ']}{\n  ${constant('SIZE')}\n  ${['', 'static ']}class Inner {}\n}`,
    'p.Base': java`public class Base ${['extends Root ', '']}{\n  ${constant('MODE')}\n  ${['', 'native void open();']}\n}`,
    'p.Device': java`public class Device ${['extends Base ', 'extends Root ', '']}{
  ${[java`${['', 'static ']}native ${type} open(${type} with);`, '@java.lang.annotation.Native static final int OWN = Limits.MAX;', '']}
  ${['', 'native void open(long a, long b);', java`class Port ${['extends Base ', '']}{ native void close(); }`, 'Object local = new Base() { native void close(); };']}
}`,
  },
};
