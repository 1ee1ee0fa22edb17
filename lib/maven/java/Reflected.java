package gulpantjavac.maven;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Wraps an object, which may be null, so that its methods can be called by name. The extension uses Maven only in this
 * way: it is compiled before Maven has run, so it cannot know where Maven's jars are or which version they have.
 */
final class Reflected {

  /** A reflective call failed. The cause is what the method threw, or the reason why it could not be called. */
  static final class CallException extends RuntimeException {

    private static final long serialVersionUID = 1;

    CallException(Throwable cause) {
      super(cause instanceof InvocationTargetException ? cause.getCause() : cause);
    }
  }

  final Object value;

  Reflected(Object value) {
    this.value = value;
  }

  static Class<?> type(String name) {
    try {
      return Class.forName(name);
    } catch (ClassNotFoundException e) {
      throw new CallException(e);
    }
  }

  static Reflected create(String type, Object... arguments) {
    Object[] values = unwrap(arguments);
    try {
      for (Constructor<?> constructor : type(type).getConstructors()) {
        if (accepts(constructor, values)) return new Reflected(constructor.newInstance(values));
      }
      throw new NoSuchMethodException(type);
    } catch (ReflectiveOperationException e) {
      throw new CallException(e);
    }
  }

  static Reflected callStatic(String type, String name, Object... arguments) {
    return invoke(type(type), null, name, unwrap(arguments));
  }

  /**
   * Implements the named interface, whose one method must return a boolean, by testing that method's first argument.
   */
  static Object implement(String type, Predicate<Reflected> test) {
    InvocationHandler handler = (proxy, method, arguments) -> {
      if (method.getDeclaringClass() == Object.class) return method.invoke(test, arguments);
      return test.test(new Reflected(arguments[0]));
    };
    return Proxy.newProxyInstance(Reflected.class.getClassLoader(), new Class<?>[] { type(type) }, handler);
  }

  Reflected call(String name, Object... arguments) {
    return invoke(value.getClass(), value, name, unwrap(arguments));
  }

  /** Calls a chain of getters, such as "build.directory". If any of them returns null, the result wraps null. */
  Reflected get(String properties) {
    Reflected result = this;
    for (String name : properties.split("\\.")) {
      if (!result.isNull()) result = result.call("get" + capitalised(name));
    }
    return result;
  }

  void set(String property, Object to) {
    call("set" + capitalised(property), to);
  }

  /** Returns the value of a chain of getters as text, which is empty for null. */
  String text(String properties) {
    return get(properties).toString();
  }

  List<Reflected> list(String properties) {
    return get(properties).items();
  }

  /** Returns the elements of the wrapped array or Iterable, or none for null. */
  List<Reflected> items() {
    List<Reflected> items = new ArrayList<>();
    if (isNull()) return items;
    Iterable<?> all = value instanceof Object[] ? Arrays.asList((Object[]) value) : (Iterable<?>) value;
    for (Object item : all) items.add(new Reflected(item));
    return items;
  }

  boolean is(String type) {
    return type(type).isInstance(value);
  }

  boolean isNull() {
    return value == null;
  }

  boolean isTrue() {
    return Boolean.TRUE.equals(value);
  }

  @Override
  public String toString() {
    return isNull() ? "" : value.toString();
  }

  private static Reflected invoke(Class<?> type, Object target, String name, Object[] values) {
    // Reflection can call a method only through a public type. Interfaces are tried first, because a JDK class may be
    // public and yet lie in a package that its module does not export.
    List<Class<?>> owners = new ArrayList<>();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      owners.addAll(Arrays.asList(each.getInterfaces()));
    }
    for (Class<?> each = type; each != null; each = each.getSuperclass()) owners.add(each);
    owners.removeIf(each -> !Modifier.isPublic(each.getModifiers()));
    try {
      for (Class<?> owner : owners) {
        for (Method method : owner.getMethods()) {
          if (!method.getName().equals(name) || !accepts(method, values)) continue;
          return new Reflected(method.invoke(target, values));
        }
      }
      throw new NoSuchMethodException(type.getName() + "." + name);
    } catch (ReflectiveOperationException e) {
      throw new CallException(e);
    }
  }

  private static boolean accepts(Executable executable, Object[] values) {
    Class<?>[] types = executable.getParameterTypes();
    if (types.length != values.length) return false;
    for (int i = 0; i < types.length; i++) {
      Class<?> type = types[i] == boolean.class ? Boolean.class : types[i];
      if (values[i] != null && !type.isInstance(values[i])) return false;
    }
    return true;
  }

  private static String capitalised(String name) {
    return Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  private static Object[] unwrap(Object[] arguments) {
    return Arrays.stream(arguments)
      .map(each -> each instanceof Reflected ? ((Reflected) each).value : each)
      .toArray();
  }
}
