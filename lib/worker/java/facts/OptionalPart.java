package gulpantjavac.facts;

import com.sun.tools.javac.util.Context;

/**
 * Starts the optional parts, which are the classes that a build can do without. A part is left out of the worker on a
 * JDK where it does not compile, so no required class may refer to one. lib/worker/install.ts lists them.
 */
final class OptionalPart {

  private OptionalPart() {}

  /** Calls the part's static `install` method and returns its result, or null if the part is missing or fails. */
  static Object install(String name, Context context) {
    try {
      Class<?> part = Class.forName("gulpantjavac.facts." + name);
      return part.getDeclaredMethod("install", Context.class).invoke(null, context);
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return null;
    }
  }
}
