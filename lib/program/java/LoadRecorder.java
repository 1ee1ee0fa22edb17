package gulpantjavac.agent;

import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;

/**
 * Notes which version of each class the program has. A class is read from disk when it is first needed, so that may be a
 * version which Node never saw. This transformer changes nothing.
 */
final class LoadRecorder implements ClassFileTransformer {

  private final ProgramClasses classes;
  private final Devtools devtools;

  LoadRecorder(ProgramClasses classes, Devtools devtools) {
    this.classes = classes;
    this.devtools = devtools;
  }

  @Override
  public byte[] transform(ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (loader == null || name == null) return null;
    devtools.noteLoader(loader);
    ObservedClass observed = classes.recordFor(name);
    if (observed == null) return null;
    observed.noteLoaded(loader, bytes);
    devtools.noteClass(loader, name.replace('/', '.'));
    return null;
  }
}
