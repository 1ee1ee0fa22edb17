// Members that Lombok adds or alters. The last alternative of each class has the same members, written by hand.
import { java, weighted } from '../template.js';
import { usersOf } from '../uses.js';

const EXTRA = 'lombok.experimental';
const CONFIGS = [
  '',
  'lombok.accessors.fluent = true\n',
  'lombok.addLombokGeneratedAnnotation = false\n',
  'lombok.log.fieldName = logger\n',
  'lombok.fieldDefaults.defaultPrivate = true\n',
];
const text = ['"a"', '"b"'];

export const lombok = {
  // Lombok looks for its configuration upwards from a generated source, which is first written below `cachedir`.
  settings: [{ compilerarg: [] }, { compilerarg: ['-parameters'], cachedir: '../cache' }],
  generated: ['g.Dto'],
  resources: { 'lombok.config': weighted(5, CONFIGS), 'src/l/lombok.config': CONFIGS },
  types: {
    'l.Order': [
      java`@lombok.Builder${['', '(toBuilder = true)', '(builderMethodName = "start")']} public class Order { int id; }`,
      `public class Order {
  int id;
  Order(int id) { this.id = id; }
  public static OrderBuilder builder() { return new OrderBuilder(); }
  public static class OrderBuilder {
    private int id;
    OrderBuilder() {}
    public OrderBuilder id(int id) { this.id = id; return this; }
    public Order build() { return new Order(id); }
    public String toString() { return ""; }
  }
}`,
    ],
    'l.Row': [
      java`@${EXTRA}.FieldNameConstants${['', '(asEnum = true)']} public class Row { int id; ${['', 'int more;']} }`,
      'public class Row { int id; public static final class Fields { public static final String id = "id"; private Fields() {} } }',
    ],
    'l.Util': [
      java`@${EXTRA}.UtilityClass public class Util { public final String NAME = ${text}; public Object help() { return null; } public class Part {} }`,
      java`public final class Util { private Util() {} public static final String NAME = ${text}; public static Object help() { return null; } public static class Part {} }`,
    ],
    'l.Point': [
      java`@lombok.Value(staticConstructor = "of") public class Point { public static ${['final ', '']}String UNIT = ${text}; String label = ${text}; }`,
      java`public final class Point { public static final String UNIT = ${text}; private final String label = "a"; private Point() {} public static Point of() { return null; } public String getLabel() { return label; } }`,
    ],
    'l.Parent': [
      java`@${EXTRA}.FieldDefaults(makeFinal = true, level = lombok.AccessLevel.PUBLIC)
@${EXTRA}.FieldNameConstants(innerTypeName = "Inner") public class Parent {
  public static final String INHERITED = ${['"parent"', 'Row.Fields.id', 'Util.NAME']};
  String shade = ${text};
  @${EXTRA}.NonFinal int size;
  public static Object make() { return null; }
}`,
      java`@lombok.Builder(builderMethodName = "make", builderClassName = "Inner") public class Parent {
  public static final String INHERITED = ${text};
  public final String shade = ${text};
  public Parent() {}
}`,
      java`public class Parent { public static final String INHERITED = "parent"; public final String shade = "a"; public static Inner make() { return null; } public static class Inner {} }`,
    ],
    'l.Logs': [
      java`@lombok.extern.java.Log public class Logs { @lombok.Getter static ${['int', 'long']} count; ${['', 'class In { Object f() { return log; } }']} }`,
      'public class Logs { private static final java.util.logging.Logger log = null; static int count; public static int getCount() { return count; } }',
    ],
    'g.Dto': java`${['', 'import static l.Order.*; ', 'import static l.Order.builder; ', 'import l.Row.Fields; ']}@lombok.Getter ${['@lombok.Builder ', '']}public class Dto {
  ${['int', 'l.Order.OrderBuilder', '@p.Mark(l.Row.Fields.id) int']} id;
  Object f() { return ${['l.Order.builder()', 'l.Row.Fields.id', 'l.Util.NAME', 'new l.Parent().shade', 'null']}; }
}`,
    ...usersOf(
      {
        constants: ['l.Row.Fields.id', 'l.Util.NAME', 'l.Point.UNIT'],
        methods: ['l.Order.builder', 'l.Util.help', 'l.Point.of', 'l.Logs.getCount', 'g.Dto.builder'],
        classes: ['l.Order.OrderBuilder', 'l.Row.Fields', 'l.Util.Part', 'l.Parent.Inner'],
      },
      ['l.Parent'],
    ),
  },
};
