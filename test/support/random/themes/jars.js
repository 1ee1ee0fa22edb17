// A library whose next versions change classes that the sources use, and classes that only share a name with those.
import { EXPLORE, explore } from '../routes.js';
import { java, weighted } from '../template.js';

/** A class that no source means to use, and whose name another import supplies too. */
const namesake = (name) =>
  weighted(6, [
    `class ${name} {}`,
    `public class ${name} {}`,
    `public interface ${name} {}`,
    `interface ${name} {}`,
    `@Deprecated class ${name} {}`,
    '',
  ]);
const access = ['public ', 'public ', ''];
const nested = (name) => [
  `static class ${name} {}`,
  `public static class ${name} {}`,
  `protected static class ${name} {}`,
  `public class ${name} {}`,
  '',
];
const imports = ['import t.*; import u.*;', 'import t.*;', 'import u.*;', 'import t.*; import static t.Tool.*;'];
const clashing = ['Optional<String>', 'Timer', 'Process', 'Supplier<String>', 'Random', 'Stack<String>', 'Object'];

const library = {
  't.Optional': namesake('Optional<T>'),
  't.Process': namesake('Process'),
  'u.Timer': namesake('Timer'),
  'u.Supplier': namesake('Supplier<T>').toReversed(),
  'u.Only': java`${access}class Only {}`,
  't.Base': java`${access}${['', 'abstract ', '@Deprecated ']}class Base ${['', 'implements java.io.Serializable ']}{
  public static final ${['int', 'long', 'char']} SIZE = ${[65, 66]};
  public ${['Object', 'String']} get(${['int', 'long', 'int...']} ${['index', 'at']}) ${['', 'throws Exception ']}{ return ${['null', '""']}; }
  ${nested('Stack<T>')}
}`,
  't.Tool': java`${access}${['', 'final ']}class Tool ${['extends Base ', '']}{
  public static int twice(${['long', 'int']} n) { return ${[2, 3]}; }
  ${['', 'public static final int SIZE = 1;', 'static final int SIZE = 2;', 'public static int twice(short n) { return 0; }']}
  ${nested('Random')}
}`,
};

const user = (name) => java`${imports} public class ${name} ${['', 'extends t.Tool ', 'extends t.Base ']}{
  ${weighted(6, clashing)} field;
  Object f() { return ${['null', 't.Tool.SIZE', 't.Tool.twice(1)', 'new t.Tool().get(1)', 'u.Only.class']}; }
}`;

export const jars = {
  settings: [{ compilerarg: [] }, { compilerarg: [], release: 8 }, { compilerarg: ['-Xlint:deprecation', '-Werror'] }],
  packed: Object.keys(library).length,
  types: {
    ...library,
    'p.User': user('User'),
    'p.Wide': java`import t.*; import u.*; import static t.Tool.*; public class Wide {
  Optional<String> a; Timer b; Process c; Supplier<String> d; Random e; ${['Object', 'Stack<String>']} f;
}`,
    't.Guest': user('Guest'),
  },
};

const listings = [
  'packageNamed=t members : name',
  'packageNamed=u : order',
  'packageNamed=t members : modifiers deprecated',
  'typeNamed=t.Tool allMembers : name parameters constant',
  'typeNamed=t.Optional : modifiers',
  'packageNamed=u : name',
];

/** The same library, into which a processor looks. No source shares a package with it. */
export const listedJars = {
  settings: [{ compilerarg: [] }],
  packed: jars.packed,
  types: {
    ...library,
    'p.User': user('User'),
    'marks.Explore': EXPLORE,
    'origins.Lister': java`${listings.map((route) => explore(route))} public class Lister {}`,
  },
};
