package gulpantjavac.server;

import java.io.IOException;
import java.util.Collections;
import java.util.logging.LogManager;
import java.util.logging.Logger;

/** Puts java.util.logging back as a new JVM has it. Many processors use it through Guava, and so keep their JVM. */
final class LoggingReset {

  private LoggingReset() {}

  /** Closes and removes all handlers, and forgets levels and filters. Does nothing if nobody has used logging. */
  static void run(JdkFields fields) throws IOException {
    if (fields.ofClass("java.util.logging.LogManager", "manager") == null) return;
    LogManager manager = LogManager.getLogManager();
    for (String name : Collections.list(manager.getLoggerNames())) {
      Logger logger = manager.getLogger(name);
      if (logger == null) continue;
      logger.setFilter(null);
      logger.setUseParentHandlers(true);
    }
    manager.readConfiguration();
  }
}
