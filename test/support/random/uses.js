// Every way to name a member of another class, in every place where a source can use it.
import { java, weighted } from './template.js';

const qualified = (owner, name) => ['', `${owner}.${name}`];
const single = (owner, name) => [`import static ${owner}.${name};`, name];
const onDemand = (owner, name) => [`import static ${owner}.*;`, name];
const singleType = (owner, name) => [`import ${owner}.${name};`, name];
const typesOnDemand = (owner, name) => [`import ${owner}.*;`, name];
const STATIC = [qualified, single, onDemand];
const ANY = [...STATIC, singleType, typesOnDemand];

/** For each sort of member, the ways to name it, and the classes that use it. `%` is the member, and `#` the class. */
const SORTS = {
  constants: [
    STATIC,
    [
      '@p.Mark(%) public class # {}',
      'public class # { @p.Mark("x" + %) void f() {} }',
      'public class # { static final String KEY = %; @p.Mark(KEY) int field; }',
      'public class # { @interface Own { String value() default %; } }',
      'public class # { int f(String s) { switch (s) { case %: return 1; default: return 0; } } }',
      'public class # { Object f() { @p.Mark(%) String local = %; return local; } }',
    ],
  ],
  methods: [STATIC, ['public class # { Object f() { return %(); } }', 'public class # { Object field = %(); }']],
  classes: [
    ANY,
    [
      'public class # { % field; }',
      'public class # { <T extends %> List<? super %> f(T t) { return null; } }',
      'public class # { Object f() { return (%) null; } }',
      '@p.Mark(type = %.class) public class # {}',
      'public class # { abstract static class Sub extends % {} }',
    ],
  ],
  annotations: [ANY, ['@% public class # {}', 'public class # { @%("x") void f(@% int n) {} }']],
};

function split(member) {
  const dot = member.lastIndexOf('.');
  return [member.slice(0, dot), member.slice(dot + 1)];
}

/** The alternatives for a class that uses one of the `members`, which are qualified names by their sort. */
export function user(name, members) {
  const sorts = Object.entries(members).map(([sort, names]) => {
    const [ways, places] = SORTS[sort];
    const namings = names.flatMap((member) => ways.map((way) => way(...split(member))));
    return namings.flatMap(([heading, text]) =>
      places.map((place) => `${heading} ${place.replaceAll('%', text).replace('#', name)}`.trim()),
    );
  });
  // A sort with few uses repeats them, so that each sort is as likely as the others.
  const length = Math.max(...sorts.map((uses) => uses.length));
  const evened = sorts.flatMap((uses) => Array.from({ length }, (_, index) => uses[index % uses.length]));
  return [`public class ${name} {}`, ...evened];
}

/**
 * The types that use the `members`, directly and through others. `supertypes` are classes that have a constant
 * `INHERITED`, a static method `make` and a class `Inner`.
 */
export function usersOf(members, supertypes) {
  const constant = ['"plain"', ...members.constants];
  const indirect = {
    constants: ['p.Keys.KEY', 'p.More.FULL', 'p.Heir.INHERITED', 'p.Heir.OWN'],
    methods: ['p.Heir.make'],
    classes: ['p.Heir.Inner', 'p.Heir'],
  };
  return {
    'p.Plain': java`public class Plain {
  public static final String INHERITED = ${['"a"', '"b"']};
  public static Object make() { return null; }
  public static class Inner {}
}`,
    'p.Keys': java`public interface Keys { String KEY = ${weighted(8, constant)}; }`,
    'p.More': java`public class More implements Keys { public static final String FULL = ${['"x" + KEY', 'KEY', ...constant]}; }`,
    'p.Heir': java`public class Heir extends ${weighted(8, [...supertypes, 'Plain'])} {
  public static final String OWN = ${['"own"', 'INHERITED']};
  ${['', 'public Inner inner;', '@Mark(INHERITED) int marked;']}
}`,
    'p.Mark': java`public @interface Mark {
  String value() default ${['""', 'Keys.KEY', ...members.constants]};
  Class<?> type() default ${['Object', ...members.classes]}.class;
}`,
    'q.One': weighted(20, user('One', members)),
    'q.Two': weighted(20, user('Two', members)),
    'q.Three': weighted(20, user('Three', indirect)),
    'q.Four': java`public class Four { @p.Mark(${['p.More.FULL', 'p.Keys.KEY', '"four"']}) int f() { return ${[1, 2]}; } }`,
  };
}
