package gulpantjavac.facts;

import com.sun.tools.javac.util.Context;

/**
 * Starts the classes that a build can do without. Each is left out of the worker on a JDK where it does not compile, so
 * no other class may name one. lib/worker/build-worker.ts lists them.
 */
final class OptionalPart {

  private OptionalPart() {}

  /** Returns what the part's static install method does; null when the part is missing or fails. */
  static Object install(String name, Context context) {
    try {
      Class<?> part = Class.forName("gulpantjavac.facts." + name);
      return part.getDeclaredMethod("install", Context.class).invoke(null, context);
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return null;
    }
  }
}
