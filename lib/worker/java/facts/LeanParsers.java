package gulpantjavac.facts;

import com.sun.tools.javac.main.JavaCompiler;
import com.sun.tools.javac.parser.JavacParser;
import com.sun.tools.javac.parser.ParserFactory;
import com.sun.tools.javac.util.Context;
import java.lang.reflect.Field;

/** Once a plugin listens, javac keeps every doc comment and end position. Ours needs neither, so this drops them again. */
final class LeanParsers extends ParserFactory {

  private final boolean wantsComments;
  private final boolean wantsEndPositions;

  private LeanParsers(Context context, JavaCompiler compiler) {
    super(context);
    wantsComments = compiler.keepComments;
    wantsEndPositions = compiler.genEndPos;
  }

  /** To be called before the first source is parsed, and only when nothing else listens. */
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
