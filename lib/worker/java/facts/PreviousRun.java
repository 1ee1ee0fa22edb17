package gulpantjavac.facts;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a compilation may reuse of the processors' previous run, read from the file that lib/worker/previous-run.ts
 * writes. Without that file, nothing is reused.
 *
 * <p>Each field of the file ends in a NUL. An entry starts with its kind, and its other fields follow in the order in
 * which the constructor reads them. An "output" belongs to the "processor" before it.
 */
final class PreviousRun {

  /** A processor that javac started in the previous run. */
  static final class EarlierProcessor {

    boolean isIdle;
    boolean claims;
    /** The files that an idle processor wrote, in the order in which it closed them. */
    final List<Output> outputs = new ArrayList<>();
  }

  /** A file that a processor wrote. ProcessorOutput in lib/model/processing.ts describes the fields. */
  static final class Output {

    int round;
    String kind;
    String name;
    String hash;
    /** Where the file is now. */
    String file;
  }

  /** A generated source that need not be compiled if it comes out the same. */
  static final class ReusableSource {

    String hash;
    /** The same words as in the field of a listed source: see SourceList.ListedSource.setRole. */
    String role;
  }

  /** The processors by name, in javac's order. Lombok is not among them. */
  final Map<String, EarlierProcessor> processors = new LinkedHashMap<>();
  /** The reusable sources, by their names below the folder for generated sources. */
  final Map<String, ReusableSource> sources = new HashMap<>();

  PreviousRun(Path file) {
    Iterator<String> fields = fieldsIn(file).iterator();
    EarlierProcessor processor = null;
    while (fields.hasNext()) {
      String kind = fields.next();
      if (kind.equals("processor")) {
        processor = new EarlierProcessor();
        processors.put(fields.next(), processor);
        processor.isIdle = Boolean.parseBoolean(fields.next());
        processor.claims = Boolean.parseBoolean(fields.next());
      } else if (kind.equals("output")) {
        Output output = new Output();
        output.round = Integer.parseInt(fields.next());
        output.kind = fields.next();
        output.name = fields.next();
        output.hash = fields.next();
        output.file = fields.next();
        processor.outputs.add(output);
      } else {
        ReusableSource source = new ReusableSource();
        sources.put(fields.next(), source);
        source.hash = fields.next();
        source.role = fields.next();
      }
    }
  }

  boolean hasIdleProcessors() {
    for (EarlierProcessor processor : processors.values()) if (processor.isIdle) return true;
    return false;
  }

  private static List<String> fieldsIn(Path file) {
    try {
      String text = Files.exists(file) ? Files.readString(file) : "";
      return text.isEmpty() ? List.of() : List.of(text.split("\0"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
