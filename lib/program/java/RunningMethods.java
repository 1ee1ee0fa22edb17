package gulpantjavac.agent;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A call that is under way keeps its old code. That is harmless in a request, but a loop would never get the new code. */
final class RunningMethods {

  private static final int MAX_WAIT_MILLIS = 1000;
  private static final int INTERVAL_MILLIS = 10;

  private RunningMethods() {}

  /** Waits until each thread has been seen outside the changed methods. */
  static void awaitEnd(List<ClassChange> changes, boolean hasDebugger) throws Refusal, InterruptedException {
    Set<String> methods = new HashSet<>();
    for (ClassChange change : changes) {
      for (String method : change.methods) methods.add(change.name + "." + method.substring(0, method.indexOf('(')));
    }
    if (methods.isEmpty()) return;
    for (Map.Entry<Thread, StackTraceElement[]> entry : Thread.getAllStackTraces().entrySet()) {
      Thread thread = entry.getKey();
      if (firstOf(methods, entry.getValue()) == null) continue;
      // The two ways to get a stack describe the frame of a redefined method differently, so only one is used from here on.
      StackTraceElement[] first = thread.getStackTrace();
      String method = firstOf(methods, first);
      // A thread at a breakpoint counts as runnable, though it never moves and is in no call to the system.
      boolean mayBePaused = hasDebugger && method != null && !first[0].isNativeMethod();
      for (int waited = 0; method != null && waited < MAX_WAIT_MILLIS; waited += INTERVAL_MILLIS) {
        Thread.sleep(INTERVAL_MILLIS);
        StackTraceElement[] stack = thread.getStackTrace();
        mayBePaused &= thread.getState() == Thread.State.RUNNABLE && Arrays.equals(stack, first);
        method = firstOf(methods, stack);
      }
      if (method != null && !mayBePaused) throw new Refusal(method + "() is still running");
    }
  }

  private static String firstOf(Set<String> methods, StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      String method = frame.getClassName() + "." + frame.getMethodName();
      if (methods.contains(method)) return method;
    }
    return null;
  }
}
