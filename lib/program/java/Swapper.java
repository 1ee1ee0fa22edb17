package gulpantjavac.agent;

import java.lang.instrument.ClassDefinition;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Redefines changed classes, unless what has run so far shows that a restart could give another result. */
final class Swapper {

  private final Instrumentation instrumentation;
  private final ProgramClasses classes;
  private final Devtools devtools;
  private final boolean hasDebugger;

  Swapper(Instrumentation instrumentation, ProgramClasses classes, Devtools devtools, boolean hasDebugger) {
    this.instrumentation = instrumentation;
    this.classes = classes;
    this.devtools = devtools;
    this.hasDebugger = hasDebugger;
  }

  /** After a refusal the program must be restarted, as it may have the new classes already. */
  void swap(List<ClassChange> changes)
    throws Refusal, ClassNotFoundException, UnmodifiableClassException, InterruptedException {
    checkWhatRan(changes);
    List<ClassDefinition> definitions = definitionsFor(changes);
    if (definitions.isEmpty()) return;
    instrumentation.redefineClasses(definitions.toArray(new ClassDefinition[0]));
    RunningMethods.awaitEnd(changes, hasDebugger);
    // The old code may have run since the first check.
    checkWhatRan(changes);
  }

  private void checkWhatRan(List<ClassChange> changes) throws Refusal {
    for (ClassChange change : changes) {
      ObservedClass observed = classes.find(change.name);
      if (observed == null) continue;
      for (String method : change.methods) {
        String reason = observed.whyNotSwappable(method);
        if (reason != null) throw new Refusal(describe(change.name, method) + " " + reason);
      }
    }
  }

  /** A class that is not loaded needs no definition, as the JVM will read its new file. */
  private List<ClassDefinition> definitionsFor(List<ClassChange> changes) throws Refusal {
    Map<String, ClassChange> byName = new HashMap<>();
    for (ClassChange change : changes) byName.put(change.name, change);
    List<ClassDefinition> definitions = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      ClassChange change = byName.get(type.getName());
      if (change == null || devtools.isLeftOver(type)) continue;
      ObservedClass observed = classes.find(change.name);
      Long loaded = observed == null ? null : observed.checksumIn(type.getClassLoader());
      if (loaded == null) throw new Refusal(change.name + " cannot be observed");
      if (loaded != change.oldChecksum && loaded != ObservedClass.checksumOf(change.bytes)) {
        throw new Refusal("it has loaded another version of " + change.name);
      }
      if (change.bytes.length > 0) definitions.add(new ClassDefinition(type, change.bytes));
    }
    return definitions;
  }

  private static String describe(String className, String method) {
    if (method.startsWith("<init>")) return "a constructor of " + className;
    if (method.startsWith("<clinit>")) return "the static initialiser of " + className;
    return className + "." + method.substring(0, method.indexOf('(')) + "()";
  }
}
