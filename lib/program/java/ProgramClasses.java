package gulpantjavac.agent;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;

/** The classes in the program's class folders, by their binary names. Only these can be swapped. */
final class ProgramClasses {

  private final Set<String> names = new HashSet<>();
  private final Map<String, ObservedClass> observed = new HashMap<>();

  ProgramClasses(Iterator<String> names) {
    addNames(names);
  }

  synchronized void addNames(Iterator<String> more) {
    while (more.hasNext()) names.add(more.next());
  }

  /** Returns the record for a class that is being defined, or null if it is a library's. Its name has slashes. */
  synchronized ObservedClass recordFor(String internalName) {
    String name = internalName.replace('/', '.');
    if (!names.contains(name)) return null;
    if (!observed.containsKey(name)) observed.put(name, new ObservedClass());
    return observed.get(name);
  }

  /** Returns null if no loader was seen to define the class. */
  synchronized ObservedClass find(String name) {
    return observed.get(name);
  }

  /** Forgets what was loaded and what has run, as the program is about to start anew in this JVM. */
  synchronized void forgetAll() {
    observed.clear();
  }
}
