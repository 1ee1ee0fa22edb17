// The routes that Explorer.java can take. A route is some moves, a colon, and the looks at where the moves have led.

export const EXPLORE = 'public @interface Explore { String value(); }';

/** The annotation that sends the processor along a route. */
export const explore = (route) => `@marks.Explore("${route}")`;

/**
 * A link leads from one class to the next, which `%` stands for. Each has the kind of that class, what the first class
 * declares, and the moves from its member `Via`. In moves, `#` is the next class's package, and `^` the parent of that.
 */
const link = (kind, declaration, moves) => ({ kind, declaration, moves });
const holding = (type, value) => `@interface Holds { ${type} value(); } @Holds(${value}) class Via {}`;
const defaulting = (type, value) => `@interface Holds { ${type} value() default ${value}; } @Holds class Via {}`;
const field = (type) => `class Via { ${type} x; }`;
const BARE = 'class Via {}';

/** These links end at a type. */
export const TYPE_LINKS = [
  link('class', 'class Via extends % {}', 'superclass'),
  link('interface', 'interface Via extends % {}', 'interfaces'),
  link('interface', 'interface Via extends % {}', 'type directSupertypes'),
  link('class', field('%'), 'member=x type'),
  link('record', field('%[]'), 'member=x type component'),
  link('enum', field('java.util.List<%>'), 'member=x type arguments'),
  link('class', field('java.util.List<? extends %>'), 'member=x type arguments bounds'),
  link('class', field('java.util.List<? super %>'), 'member=x type arguments bounds'),
  link('class', field('java.util.List<? extends %>'), 'member=x type capture arguments bounds'),
  link('class', field('%.Box<String>'), 'member=x type enclosingType'),
  link('class', field('%.Box<String>'), 'member=x type asMemberOf returns'),
  link('class', 'interface Via { % x(); }', 'member=x returns'),
  link('class', 'interface Via { void x(% a); }', 'member=x parameters type'),
  link('class', 'interface Via { void x(% a); }', 'member=x type parameters'),
  link('exception', 'interface Via { void x() throws %; }', 'member=x thrown'),
  link('class', 'class Via<T extends %> {}', 'typeParameters bounds'),
  link('interface', 'class Via<T extends Number & %> { T x; }', 'member=x type bounds bounds'),
  link('class', 'class Via<T extends %> { T x; }', 'member=x type erasure'),
  link('class', 'record Via(% x) {}', 'components type'),
  link('class', 'record Via(% x) {}', 'components accessor returns'),
  link('subclass', 'sealed interface Via permits % {}', 'permitted'),
  link('class', holding('Class<?>', '%.class'), 'mirrors values value'),
  link('class', defaulting('Class<?>[]', '{ %.class }'), 'mirrors valuesWithDefaults value value'),
  link('annotation', '@% class Via {}', 'mirrors annotationType'),
  link('annotation', '@% class Above {} class Via extends Above {}', 'allMirrors annotationType'),
  link('annotation', field('java.util.List<@% String>'), 'member=x type arguments mirrors annotationType'),
  link('annotation', holding('%', '@%'), 'mirrors values value annotationType'),
];

/** These links end at a field or a method. */
export const MEMBER_LINKS = [
  link('enum', holding('%', '%.ONE'), 'mirrors values value'),
  link('enum', holding('%[]', '{ %.TWO, %.ONE }'), 'mirrors values value value'),
  link('enum', defaulting('%', '%.ONE'), 'mirrors valuesWithDefaults value'),
  link('enum', '@interface Via { % x() default %.ONE; }', 'member=x default value'),
  link('annotation', '@%(size = 1) class Via {}', 'mirrors keys'),
  link('annotation', '@% class Via {}', 'mirrors keysWithDefaults'),
  link('annotation', holding('%', '@%(size = 1)'), 'mirrors values value keys'),
  link('annotation', field('java.util.List<@%(size = 1) String>'), 'member=x type arguments mirrors keys'),
  link('class', 'class Via { static final int x = %.SIZE; }', 'member=x'),
];

/** These links end at other elements. */
export const ELEMENT_LINKS = [
  link('class', field('%.Box<String>'), 'member=x type element enclosing'),
  link('class', field('%.Box<String>'), 'member=x type element typeParameters'),
  link('class', 'class Via extends % {}', 'allMembers'),
  link('interface', 'interface Via extends % {}', 'allMembers'),
  link('class', field('%'), 'member=x treeOfType'),
  link('class', BARE, 'typeNamed=%'),
  link('class', BARE, 'typeNamed=%.Box'),
  link('class', BARE, 'packageNamed=# members'),
  link('class', field('%'), 'member=x type element package'),
];

/** These links end at packages, some of which come and go. */
export const PACKAGE_LINKS = [
  link('class', BARE, 'packageNamed=#'),
  link('class', BARE, 'packageNamed=^'),
  link('class', BARE, 'packageNamed=#.below'),
  link('class', BARE, 'packageNamed=#.below.deeper'),
  link('class', BARE, 'module packages'),
  link('class', BARE, 'package enclosing packages'),
];

// Looks that show what a class file lacks come more often.
const SOURCE_LOOKS = ['annotations', 'annotations', 'doc', 'printed', 'tree', 'imports', 'fileObject'];
const CLASS_LOOKS = [...SOURCE_LOOKS, 'sourcefile', 'sourcefile', 'name', 'order', 'modifiers', 'deprecated'];
export const MEMBER_LOOKS = [...SOURCE_LOOKS, 'annotations', 'annotations', 'constant', 'deprecated'];
export const TYPE_LOOKS = ['name', 'annotations', 'isSubtype', 'supertypes'];
export const PACKAGE_LOOKS = ['name', 'name', 'name', 'annotations', 'doc', 'order'];

/** An ending is the moves that follow the last link, and the looks that suit where they lead. */
export const TO_OWNER = ['enclosing', CLASS_LOOKS];
export const ENDINGS = [
  ['', CLASS_LOOKS],
  ['', CLASS_LOOKS],
  ['', CLASS_LOOKS],
  ['members', [...MEMBER_LOOKS, 'parameters', 'constant', 'constant']],
  ['members', ['parameters', 'constant', 'name']],
  ['members parameters', ['name', 'annotations']],
  ['members type', TYPE_LOOKS],
  ['enclosing', PACKAGE_LOOKS],
];
