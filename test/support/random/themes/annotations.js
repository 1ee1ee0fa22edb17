// Constants and defaults in annotations, which javac copies, moves or drops according to their targets.
import { java } from '../template.js';

const META = 'java.lang.annotation';
const TARGETS = ['METHOD', 'FIELD', 'PARAMETER', 'RECORD_COMPONENT', 'TYPE_USE', 'TYPE'];
const target = (...kinds) => `@${META}.Target({${kinds.map((kind) => `${META}.ElementType.${kind}`).join(', ')}}) `;
const targets = [
  ...TARGETS.map((kind) => target(kind)),
  '',
  target('METHOD', 'PARAMETER'),
  target('FIELD', 'TYPE_USE'),
];
const retention = ['RUNTIME', 'CLASS', 'SOURCE'].map(
  (policy) => `@${META}.Retention(${META}.RetentionPolicy.${policy}) `,
);
const value = ['Names.ID', 'More.ID', 'More.FULL', '"n" + Names.SIZE', '"plain"'];
const mark = [
  java`@Mark(${value}) `,
  java`@Mark(value = ${value}, level = Level.LOW) `,
  java`@Mark(${value}) @Mark("again") `,
  '',
];
const note = [java`@Note(${value}) `, java`@Note(marks = @Mark(${value})) `, '@Note ', ''];

export const annotations = {
  settings: [{ compilerarg: [] }, { compilerarg: ['-parameters'] }, { compilerarg: ['-Xlint:all', '-Werror'] }],
  types: {
    'p.Level': java`public enum Level { ${['LOW, HIGH', 'HIGH, LOW', 'LOW', 'HIGH, @Deprecated LOW']} }`,
    'p.Names': java`public class Names {
  public static final String ID = ${['"a"', '"b"', '"c"', '"d".trim()']};
  public static final ${['int', 'char', 'long']} SIZE = ${[65, 66]};
}`,
    'p.More': java`public class More extends Names {
  public static final String FULL = ${['"x" + ID', '"y" + SIZE', '"z"']};
  ${['', 'public static final String ID = "hidden";']}
}`,
    'p.Mark': java`public ${retention}${targets}${['', `@${META}.Repeatable(Mark.All.class) `]}@interface Mark {
  ${['String', 'String[]']} value();
  Level level()${[' default Level.HIGH', ' default Level.LOW', '']};
  ${retention}${targets}@interface All { Mark[] value(); }
}`,
    'p.Note': java`public ${retention}${['', `@${META}.Inherited `, '@Deprecated ']}@interface Note {
  String value() default ${value};
  Mark[] marks() default {};
}`,
    'p.Api': java`public ${note}class Api { ${note}public int size(${note}int unit) { return unit; } }`,
    'p.Row': java`public record Row(${mark}long id) { ${['', 'public Row {}', 'public long id() { return id; }']} }`,
    'p.Pair': java`public record Pair<T>(${mark}T left, ${['String', 'String...', java`List<${mark}String>`]} right) {}`,
    'p.User': java`public class User ${['', 'extends Api ']}{
  Object f(Api api, Row row) { return ${['api.size(1)', 'row.id()', 'null', java`(${mark}Object) api`]}; }
  ${['', java`${mark}int g() { return 0; }`, java`${mark}int field;`, java`void h() { record Local(${mark}int n) {} }`]}
}`,
  },
};
