package gulpantjavac.agent;

import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;

/**
 * The entry point of the agent in the user's JVM. The agent is on the boot class path, so that every class loader and
 * module can reach its probes. It uses no module but java.base and java.instrument.
 */
public final class Agent {

  private Agent() {}

  /** The JVM calls this before the program's main method, and on the same thread. */
  public static void premain(String settingsFile, Instrumentation instrumentation) throws IOException {
    Settings settings = new Settings(settingsFile);
    ProgramClasses classes = new ProgramClasses(settings.classNames);
    Devtools devtools = new Devtools(classes);
    Probes.markAsMainThread();
    Readiness.isReady = settings.isReadyAtOnce;
    Readiness.port = settings.readyPort;
    // The JVM calls the transformers that cannot retransform first. So the recorder sees a class before other agents change
    // it, and the probes are added after those that identify a class by its bytes, as JaCoCo does.
    instrumentation.addTransformer(new LoadRecorder(classes, devtools), false);
    if (settings.swaps) instrumentation.addTransformer(new ProbeTransformer(classes), true);
    Swapper swapper = new Swapper(instrumentation, classes, devtools, settings.hasDebugger);
    new Connection(settings, swapper, devtools).start();
    if (File.separatorChar == '\\') new Children(Path.of(settingsFile).resolveSibling("children")).start();
  }
}
