package gulpantjavac.agent;

import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.zip.CRC32;

/** What is known of one of the program's classes, in all the class loaders that have defined it. */
final class ObservedClass {

  /** The ids of its probes, by the name and descriptor of their methods. They stay the same when it is redefined. */
  private final Map<String, Integer> ids = new HashMap<>();
  /** The checksum of the class file that each loader has. */
  private final Map<ClassLoader, Long> checksums = new WeakHashMap<>();
  /** The bytes of the latest redefinition in each loader, as they were before they got probes. */
  private final Map<ClassLoader, byte[]> redefinitions = new WeakHashMap<>();
  /** The thread that is defining the class anew. A retransformation is not seen by `noteLoaded`, and so has none. */
  private Thread definer;
  /** Set when a loader has the class without probes, so that it is not known what has run. */
  volatile boolean lacksProbes;

  static long checksumOf(byte[] bytes) {
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    return checksum.getValue();
  }

  synchronized void noteLoaded(ClassLoader loader, byte[] bytes) {
    checksums.put(loader, checksumOf(bytes));
    definer = Thread.currentThread();
  }

  /**
   * Returns the bytes that are to get probes. When another agent retransforms the class, older JVMs offer those that were
   * first loaded, which would undo every swap.
   */
  synchronized byte[] latestBytes(ClassLoader loader, byte[] offered, boolean isLoadedAlready) {
    boolean isDefinition = definer == Thread.currentThread();
    if (isDefinition) definer = null;
    if (!isLoadedAlready) return offered;
    if (isDefinition) redefinitions.put(loader, offered);
    return redefinitions.getOrDefault(loader, offered);
  }

  /** Returns null if the loader was not seen to define the class. */
  synchronized Long checksumIn(ClassLoader loader) {
    return checksums.get(loader);
  }

  synchronized int idOf(String method) {
    if (!ids.containsKey(method)) ids.put(method, Probes.newId());
    return ids.get(method);
  }

  /** Returns why a restart could run other code than a swap of this method, or null if it could not. */
  synchronized String whyNotSwappable(String method) {
    if (lacksProbes || !ids.containsKey(method)) return "cannot be observed";
    switch (Probes.stateOf(ids.get(method))) {
      case Probes.BEFORE_READY:
        return "ran during start-up";
      case Probes.ON_MAIN_THREAD:
        return "ran on the main thread";
      case Probes.IN_INITIALISER:
        return "ran while a class was initialised";
      case Probes.RAN:
        return method.startsWith("<init>") ? "has already made an object" : null;
      default:
        return null;
    }
  }
}
