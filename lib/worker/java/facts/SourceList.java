package gulpantjavac.facts;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.LinkedHashMap;
import java.util.Map;

/** The build's own sources, as lib/worker/plugin.ts lists them: one NUL-ended field on processors, then seven for each. */
final class SourceList {

  static final class Source {

    String path;
    /** False for a neighbour, which javac may be given or may read when needed, but does not compile. */
    boolean inBatch;
    /** Empty unless several modules are compiled together. */
    String module;
    /** A neighbour's top-level classes. */
    String[] classes;
    /** The class names that the source path suggests for the file. */
    String[] aliases;
    /** Where a neighbour's class files lie; empty when its source is to be read instead. */
    String classFolder;
    /** The names of those files, less `.class`. */
    String[] classFiles;
  }

  final Map<String, Source> sources = new LinkedHashMap<>();
  final Path report;
  boolean hasNeighbours;
  /** Null when processors are to run. Otherwise, for each that ran last time, whether it claimed its annotations. */
  Map<String, Boolean> idleProcessors;

  private SourceList(String file) {
    report = Paths.get(file + ".report");
  }

  static SourceList read(String file) {
    String[] fields;
    try {
      fields = Files.readString(Paths.get(file)).split("\0", -1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    SourceList list = new SourceList(file);
    if (!fields[0].equals("run")) {
      list.idleProcessors = new LinkedHashMap<>();
      for (String word : words(fields[0])) list.idleProcessors.put(word.substring(1), word.charAt(0) == '+');
    }
    for (int i = 1; i + 7 <= fields.length; i += 7) {
      Source source = new Source();
      source.path = fields[i];
      source.inBatch = fields[i + 1].equals("batch");
      list.hasNeighbours |= !source.inBatch;
      source.module = fields[i + 2];
      source.classes = words(fields[i + 3]);
      source.aliases = words(fields[i + 4]);
      source.classFolder = fields[i + 5];
      source.classFiles = words(fields[i + 6]);
      // As javac will spell it: on macOS, paths come back in another Unicode form.
      list.sources.put(Paths.get(source.path).toString(), source);
    }
    return list;
  }

  private static String[] words(String text) {
    return text.isEmpty() ? new String[0] : text.split(" ");
  }
}
