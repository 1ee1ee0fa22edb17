package gulpantjavac.agent;

import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** Adds probes to every method of the program's classes, and to the class initialisers of its libraries. */
final class ProbeTransformer implements ClassFileTransformer {

  private final ProgramClasses classes;
  private final ClassLoader platformLoader = ClassLoader.getPlatformClassLoader();
  private final Map<ClassLoader, Boolean> reachesProbes = Collections.synchronizedMap(new WeakHashMap<>());

  ProbeTransformer(ProgramClasses classes) {
    this.classes = classes;
  }

  @Override
  public byte[] transform(ClassLoader loader, String name, Class<?> redefined, ProtectionDomain domain, byte[] bytes) {
    if (loader == null || loader == platformLoader || name == null) return null;
    ObservedClass observed = classes.recordFor(name);
    byte[] latest = observed == null ? bytes : observed.latestBytes(loader, bytes, redefined != null);
    try {
      byte[] withProbes = ProbeWriter.addProbes(latest, observed);
      if (withProbes == null || reachesProbes(loader)) return withProbes;
    } catch (IOException | RuntimeException | VirtualMachineError failed) {
      // The class has no room for probes, or is in a format of the future. It runs as it is.
    }
    if (observed != null) observed.lacksProbes = true;
    return latest == bytes ? null : latest;
  }

  /** A loader need not ask the boot loader for a class, as OSGi's do not. A probe in one of its classes would then fail. */
  private boolean reachesProbes(ClassLoader loader) {
    Boolean known = reachesProbes.get(loader);
    if (known != null) return known;
    boolean reaches;
    try {
      reaches = Class.forName(Probes.class.getName(), false, loader) == Probes.class;
    } catch (ClassNotFoundException | LinkageError | RuntimeException hidden) {
      reaches = false;
    }
    reachesProbes.put(loader, reaches);
    return reaches;
  }
}
