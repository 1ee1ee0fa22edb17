// Generated classes, which a clean build lacks in its first round, while a class file already has all that came of them.
import { java, weighted } from '../template.js';
import { usersOf } from '../uses.js';

const imports = ['import model.*;', 'import model.*; import spare.*;', 'import static model.Item.*;', ''];
const parts = ['public class Part {}', 'class Part {}', ''];
const text = ['"id"', '"key"', 'p.Plain.INHERITED', 'model.Item.NAME', '"id".trim()'];

export const generated = {
  settings: [{ compilerarg: [] }, { compilerarg: ['-parameters'] }, { compilerarg: ['-Xlint:deprecation', '-Werror'] }],
  generated: ['g.Names', 'g.Base', 'g.Tag'],
  resources: { 'src/spare/Part.java': weighted(8, [...parts.map((part) => `package spare; ${part}\n`), '', '']) },
  types: {
    'model.Item': [java`public class Item { public static final String NAME = ${['"a"', '"b"']}; }`, ''],
    'g.Names': java`${imports} public class Names {
  public static final String ID = ${text};
  public static ${['Object', 'String', 'Item']} of() { return null; }
  public ${['static ', '', 'static final ']}class Nested { public static final String DEEP = ${['"deep"', 'ID']}; }
  public @interface Note { String value() default ${['""', 'ID']}; }
}`,
    'g.Base': java`import spare.*; ${['', '@Deprecated ']}public class Base ${['', 'extends Names ']}{
  public static final String INHERITED = ${['"base"', '"other"', 'Names.ID']};
  public static ${['Object', 'String']} make() { return null; }
  ${['public static class Inner {}', 'public interface Inner {}', '']}
}`,
    'g.Tag': java`${['', '@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) ']}public @interface Tag {
  String value()${[' default ""', ' default Names.ID', ' default p.Keys.KEY', '']};
}`,
    ...usersOf(
      {
        constants: ['g.Names.ID', 'g.Names.Nested.DEEP', 'g.Base.INHERITED'],
        methods: ['g.Names.of', 'g.Base.make'],
        classes: ['g.Names.Nested', 'g.Base.Inner', 'g.Base'],
        annotations: ['g.Tag', 'g.Names.Note'],
      },
      ['g.Base'],
    ),
  },
};
