package gulpantjavac.facts;

import com.sun.tools.javac.processing.JavacFiler;
import com.sun.tools.javac.processing.JavacProcessingEnvironment;
import com.sun.tools.javac.util.Context;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.tools.FileObject;
import javax.tools.JavaFileManager.Location;
import javax.tools.JavaFileObject;
import javax.tools.StandardLocation;

/**
 * Records the files that processors write through the Filer, and turns a generated source that has come out as before
 * into a neighbour. A file that cannot be described here is left out. The planner notices that, and then reuses nothing.
 */
final class OutputWatch {

  /** The kinds of output. ProcessorOutput in lib/model/processing.ts describes them. */
  static final String SOURCE = "source";
  static final String CLASS_RESOURCE = "class resource";
  static final String SOURCE_RESOURCE = "source resource";

  /** The number of the current round of annotation processing, from 1. */
  int round;
  private final JavacFiler filer;
  private final SourceList sourceList;
  /** The names of the sources that have been created but not yet recorded, by their paths. */
  private final Map<String, String> pendingSources = new ConcurrentHashMap<>();

  OutputWatch(Context context) {
    filer = JavacProcessingEnvironment.instance(context).getFiler();
    sourceList = context.get(SourceList.class);
  }

  static String hashOf(byte[] bytes) {
    return new Hash().add(new String(bytes, StandardCharsets.ISO_8859_1)).toString();
  }

  void sourceCreated(Location place, String className, JavaFileObject file) {
    if (place == StandardLocation.SOURCE_OUTPUT) pendingSources.put(
      file.getName(),
      className.replace('.', '/') + ".java"
    );
  }

  void resourceClosed(Location place, String name, FileObject file, ProcessorActivity activity) {
    boolean isWithClasses = place == StandardLocation.CLASS_OUTPUT;
    if (!isWithClasses && place != StandardLocation.SOURCE_OUTPUT) return;
    // A processor may write a resource more than once.
    String kind = isWithClasses ? CLASS_RESOURCE : SOURCE_RESOURCE;
    activity.outputs.removeIf(output -> output.get("name").equals(name) && output.get("kind").equals(kind));
    record(kind, name, file, activity);
  }

  /** Records the sources that were closed since the last call as those of one processor, in the order in which javac reads them. */
  void collectSources(ProcessorActivity activity) {
    if (pendingSources.isEmpty()) return;
    for (JavaFileObject file : filer.getGeneratedSourceFileObjects()) {
      String name = pendingSources.remove(file.getName());
      if (name == null) continue;
      String hash = record(SOURCE, name, file, activity);
      PreviousRun.ReusableSource earlier = sourceList.previousRun.sources.get(name);
      if (earlier != null && earlier.hash.equals(hash)) sourceList.addGenerated(file.getName(), earlier.role);
    }
  }

  /** Adds a file to a processor's outputs, and returns its hash. Returns null for a file that cannot be read. */
  private String record(String kind, String name, FileObject file, ProcessorActivity activity) {
    try (InputStream in = file.openInputStream()) {
      String hash = hashOf(in.readAllBytes());
      activity.outputs.add(Map.of("round", round, "kind", kind, "name", name, "hash", hash));
      return hash;
    } catch (IOException unreadable) {
      return null;
    }
  }
}
