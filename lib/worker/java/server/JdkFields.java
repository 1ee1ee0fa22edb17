package gulpantjavac.server;

import java.lang.reflect.Field;
import java.lang.reflect.Method;

/**
 * Reads the JDK's private fields, for the state that no public method shows. It uses sun.misc.Unsafe, which does not
 * initialise the field's class, and needs no package to be opened. An open package would be open to processors too.
 * A field that this JDK lacks reads as null.
 */
final class JdkFields {

  private Object unsafe;
  private Method staticBase;
  private Method staticOffset;
  private Method instanceOffset;
  private Method read;

  JdkFields() {
    try {
      // Unsafe is called by reflection, so that the worker also compiles on a JDK that has removed these methods.
      Class<?> type = Class.forName("sun.misc.Unsafe");
      staticBase = type.getMethod("staticFieldBase", Field.class);
      staticOffset = type.getMethod("staticFieldOffset", Field.class);
      instanceOffset = type.getMethod("objectFieldOffset", Field.class);
      read = type.getMethod("getObjectVolatile", Object.class, long.class);
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      unsafe = instance.get(null);
    } catch (ReflectiveOperationException unavailable) {
      // Every field then reads as null.
    }
  }

  /** Returns the value of a static field, which is null as long as its class has not been initialised. */
  Object ofClass(String className, String name) {
    try {
      Field field = Class.forName(className, false, ClassLoader.getPlatformClassLoader()).getDeclaredField(name);
      if (!isReadable(field)) return null;
      return read.invoke(unsafe, staticBase.invoke(unsafe, field), staticOffset.invoke(unsafe, field));
    } catch (ReflectiveOperationException | LinkageError missing) {
      return null;
    }
  }

  /** Returns the value of a field that the object's own class declares. */
  Object ofObject(Object owner, String name) {
    try {
      Field field = owner.getClass().getDeclaredField(name);
      return isReadable(field) ? read.invoke(unsafe, owner, instanceOffset.invoke(unsafe, field)) : null;
    } catch (ReflectiveOperationException missing) {
      return null;
    }
  }

  /** Reading a primitive as if it were a reference would crash the JVM. */
  private boolean isReadable(Field field) {
    return unsafe != null && !field.getType().isPrimitive();
  }
}
