package gulpantjavac.agent;

import java.util.Arrays;

/**
 * Notes which of the program's methods have run, and whether as part of start-up. Each of them begins with a probe: a call
 * of this class with the method's id.
 */
public final class Probes {

  /** What is known of a method. Those from BEFORE_READY on mean start-up, and never change again. */
  static final byte NEVER_RAN = 0;
  static final byte RAN = 1;
  static final byte BEFORE_READY = 2;
  static final byte ON_MAIN_THREAD = 3;
  static final byte IN_INITIALISER = 4;

  /** The id for the class initialisers of libraries, of which nothing is asked. */
  static final int NO_METHOD = 0;

  private enum Role {
    MAIN,
    /** The thread has entered a class initialiser. No probe tells when it leaves, so its stack must be looked at. */
    MAY_BE_INITIALISING,
  }

  private static final ThreadLocal<Role> ROLE = new ThreadLocal<>();
  private static volatile byte[] states = new byte[1024];
  private static int lastId = NO_METHOD;

  private Probes() {}

  /** The probe of a method or constructor. It is called very often, so its usual path takes no lock. */
  public static void enter(int id) {
    byte state = states[id];
    if (state >= BEFORE_READY) return;
    if (state == NEVER_RAN || !Readiness.isReady || ROLE.get() != null) note(id, observe());
  }

  /** The probe of a class initialiser. */
  public static void enterInitialiser(int id) {
    if (ROLE.get() == null) ROLE.set(Role.MAY_BE_INITIALISING);
    if (id != NO_METHOD) note(id, IN_INITIALISER);
  }

  static void markAsMainThread() {
    ROLE.set(Role.MAIN);
  }

  static synchronized int newId() {
    if (++lastId == states.length) states = Arrays.copyOf(states, 2 * states.length);
    return lastId;
  }

  static synchronized byte stateOf(int id) {
    return states[id];
  }

  private static synchronized void note(int id, byte state) {
    if (states[id] < BEFORE_READY) states[id] = state;
  }

  /** The stack is also looked at when a method first runs, as the JDK's own class initialisers have no probes. */
  private static byte observe() {
    if (ROLE.get() == Role.MAIN) return Readiness.isReady ? ON_MAIN_THREAD : BEFORE_READY;
    if (!Readiness.isReadyByNow()) return BEFORE_READY;
    if (StackWalker.getInstance().walk(frames -> frames.anyMatch(Probes::isInitialiser))) {
      ROLE.set(Role.MAY_BE_INITIALISING);
      return IN_INITIALISER;
    }
    ROLE.set(null);
    return RAN;
  }

  private static boolean isInitialiser(StackWalker.StackFrame frame) {
    return frame.getMethodName().equals("<clinit>");
  }
}
