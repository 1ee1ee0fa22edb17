package gulpantjavac.server;

import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ForkJoinWorkerThread;

/**
 * The system properties. Each compilation has its own copy of those that the JVM started with, because processors such
 * as Micronaut's put their options there.
 */
@SuppressWarnings("serial")
final class PropertyRouter extends ForwardingProperties {

  /** The JDK reads many properties with these prefixes only once, and then keeps their values. */
  private static final String[] JDK_PREFIXES = { "java.", "javax.", "jdk.", "sun.", "com.sun." };

  /** One compilation's properties. Unlike Properties, two of these are never equal. */
  private static final class Copy {

    Properties properties;
    /** Whether a thread that may work for any compilation used properties while it mattered whose it got. */
    volatile boolean isInDoubt;
  }

  private final Properties original = System.getProperties();
  private final InheritableThreadLocal<Copy> threadCopy = new InheritableThreadLocal<>();
  private final Deque<Copy> openCopies = new ConcurrentLinkedDeque<>();

  /** Gives a new copy to the current thread, and to the threads that it starts. */
  void begin() {
    Copy copy = new Copy();
    copy.properties = (Properties) original.clone();
    threadCopy.set(copy);
    openCopies.add(copy);
  }

  void end() {
    openCopies.remove(threadCopy.get());
  }

  /** Returns whether a part of the current thread's compilation may have used another one's properties. */
  boolean isInDoubt() {
    return threadCopy.get().isInDoubt;
  }

  /** Returns whether the current thread's compilation has changed a property whose value the JDK may have kept. */
  boolean hasConfiguredJdk() {
    Properties own = threadCopy.get().properties;
    Set<Object> keys = new HashSet<>(own.keySet());
    keys.addAll(original.keySet());
    for (Object key : keys) {
      if (Objects.equals(own.get(key), original.get(key))) continue;
      for (String prefix : JDK_PREFIXES) if (key.toString().startsWith(prefix)) return true;
    }
    return false;
  }

  /**
   * Returns the properties for the current thread. A thread of a ForkJoinPool may work for any compilation, whichever
   * started it. It gets the latest one's.
   */
  @Override
  Properties target() {
    Copy own = threadCopy.get();
    boolean isPooled = Thread.currentThread() instanceof ForkJoinWorkerThread;
    if (!isPooled && openCopies.contains(own)) return own.properties;
    Copy latest = openCopies.peekLast();
    if (latest == null) return original;
    // The threads of the worker and of the JDK, such as the one that warms up, do no compilation's work.
    if (!isPooled && own == null) return latest.properties;
    for (Copy other : openCopies) {
      if (!other.properties.equals(latest.properties)) other.isInDoubt = latest.isInDoubt = true;
    }
    return latest.properties;
  }
}
