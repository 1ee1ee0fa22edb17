package gulpantjavac.facts;

import com.sun.tools.javac.main.JavaCompiler;
import com.sun.tools.javac.parser.JavacParser;
import com.sun.tools.javac.parser.ParserFactory;
import com.sun.tools.javac.util.Context;
import java.lang.reflect.Field;

/**
 * Makes javac's parsers drop doc comments and end positions, unless javac itself needs them. javac keeps them all as
 * soon as any plugin listens, but our plugin needs neither. This is an optional part.
 */
final class LeanParsers extends ParserFactory {

  private final boolean wantsComments;
  private final boolean wantsEndPositions;

  private LeanParsers(Context context, JavaCompiler compiler) {
    super(context);
    wantsComments = compiler.keepComments;
    wantsEndPositions = compiler.genEndPos;
  }

  /** Replaces javac's parser factory. Call it before the first source is parsed, and only if nothing else listens. */
  static void install(Context context) throws ReflectiveOperationException {
    JavaCompiler compiler = JavaCompiler.instance(context);
    Field field = PrivateFields.of(JavaCompiler.class, "parserFactory");
    context.put(parserFactoryKey, (ParserFactory) null);
    field.set(compiler, new LeanParsers(context, compiler));
  }

  @Override
  public JavacParser newParser(CharSequence text, boolean comments, boolean endPos, boolean lines, boolean isModule) {
    return super.newParser(text, comments && wantsComments, endPos && wantsEndPositions, lines, isModule);
  }
}
