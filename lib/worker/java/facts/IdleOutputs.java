package gulpantjavac.facts;

import com.sun.tools.javac.processing.JavacProcessingEnvironment;
import com.sun.tools.javac.util.Context;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import javax.annotation.processing.Filer;
import javax.tools.FileObject;
import javax.tools.StandardLocation;

/**
 * Writes the files of idle processors while others run. Each goes through the Filer in the same round and order as in
 * the previous run, so that javac and the other processors meet it as in a clean build.
 */
final class IdleOutputs {

  /** Whether a file could not be written as before. The planner then runs every processor. */
  boolean hasFailed;
  private final Filer filer;
  private final PreviousRun previousRun;
  private final OutputWatch outputs;
  /** The processors whose turn in the current round has not come yet. */
  private final Deque<Map.Entry<String, PreviousRun.EarlierProcessor>> waiting = new ArrayDeque<>();

  IdleOutputs(Context context, OutputWatch outputs) {
    filer = JavacProcessingEnvironment.instance(context).getFiler();
    previousRun = context.get(SourceList.class).previousRun;
    this.outputs = outputs;
  }

  void startRound() {
    waiting.addAll(previousRun.processors.entrySet());
  }

  /**
   * Writes this round's files of the idle processors that come before the named one. javac may not call those at all, as
   * it does not get the sources with their annotations.
   */
  void writeBefore(String name) {
    if (!previousRun.processors.containsKey(name)) return;
    while (!waiting.isEmpty() && !waiting.peek().getKey().equals(name)) write(waiting.remove().getValue());
  }

  void finishRound() {
    while (!waiting.isEmpty()) write(waiting.remove().getValue());
  }

  private void write(PreviousRun.EarlierProcessor processor) {
    for (PreviousRun.Output output : processor.outputs) {
      try {
        if (output.round == outputs.round) write(output);
      } catch (IOException | IllegalArgumentException takenOrGone) {
        hasFailed = true;
      }
    }
    outputs.collectSources(new ProcessorActivity());
  }

  private void write(PreviousRun.Output output) throws IOException {
    byte[] bytes = Files.readAllBytes(Paths.get(output.file));
    if (!OutputWatch.hashOf(bytes).equals(output.hash)) throw new IOException("It is not as the processor wrote it.");
    try (OutputStream out = create(output).openOutputStream()) {
      out.write(bytes);
    }
  }

  private FileObject create(PreviousRun.Output output) throws IOException {
    if (output.kind.equals(OutputWatch.SOURCE)) {
      return filer.createSourceFile(output.name.substring(0, output.name.lastIndexOf('.')).replace('/', '.'));
    }
    boolean isWithClasses = output.kind.equals(OutputWatch.CLASS_RESOURCE);
    return filer.createResource(
      isWithClasses ? StandardLocation.CLASS_OUTPUT : StandardLocation.SOURCE_OUTPUT,
      "",
      output.name
    );
  }
}
