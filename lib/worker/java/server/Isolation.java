package gulpantjavac.server;

import java.io.IOException;
import java.util.Map;
import java.util.TimeZone;

/**
 * Makes each compilation find the JVM as a forked javac would. It has its own system properties and its client's
 * environment variables, and logging is reset after it. Any other change that it leaves spoils the JVM, which then
 * retires. A compilation that such a change may have reached counts as disturbed, and the client repeats it elsewhere.
 */
final class Isolation {

  private final JdkFields fields = new JdkFields();
  private final PropertyRouter properties = new PropertyRouter();
  private final Environment environment;
  private JvmSettings settings;
  private ExitActions exitActions;

  private int running;
  private int begun;
  /** Whether two compilations have run at once since the JVM was last idle. */
  private boolean hasOverlap;
  private volatile boolean isSpoiled;

  /** `variables` are those that the JVM was started with. */
  Isolation(Map<String, String> variables) {
    System.setProperties(properties);
    environment = new Environment(fields, variables);
  }

  /** Notes how the JVM is before any compilation, unless that is done. A caller with time to spare may call this early. */
  synchronized void prepare() {
    if (settings != null) return;
    settings = new JvmSettings(fields);
    exitActions = new ExitActions(fields);
  }

  boolean isSpoiled() {
    return isSpoiled;
  }

  /** Begins a compilation on the current thread. Returns false if it cannot have the JVM that it needs here. */
  synchronized boolean begin(Map<String, String> variables) {
    if (isSpoiled || (running > 0 && !environment.is(variables))) return false;
    prepare();
    environment.set(variables);
    properties.begin();
    hasOverlap = running > 0;
    running++;
    begun++;
    return true;
  }

  /** Ends the current thread's compilation, and returns whether it may have been disturbed. */
  synchronized boolean end(boolean hasCrashed) {
    running--;
    boolean isMisled = environment.mayHaveMisledProgram();
    // A crash may come from something that a JVM allows only once, and that JvmSettings does not know.
    boolean isDisturbed = isMisled || properties.isInDoubt() || (hasCrashed && begun > 1);
    try {
      isSpoiled |= isMisled || properties.hasConfiguredJdk() || settings.haveChanged() || exitActions.exist();
      isDisturbed |= isSpoiled && hasOverlap;
      if (running == 0) cleanUp(isDisturbed);
    } catch (IOException | InterruptedException | RuntimeException unknown) {
      // Another compilation may have changed a setting while it was read, or a security manager forbids reading it.
      isSpoiled = true;
      isDisturbed |= hasOverlap;
    }
    // After a crash or a lack of memory the JVM cannot be trusted.
    isSpoiled |= hasCrashed;
    properties.end();
    return isDisturbed;
  }

  private void cleanUp(boolean isDisturbed) throws IOException, InterruptedException {
    // Hooks that a repeated compilation added must run only once, after the repeat.
    if (!isDisturbed) exitActions.run();
    LoggingReset.run(fields);
    // The next compilation may choose its time zone through the property user.timezone.
    TimeZone.setDefault(null);
    isSpoiled |= StrayThreads.exist();
  }
}
