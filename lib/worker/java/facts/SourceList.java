package gulpantjavac.facts;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The build's own sources, as lib/worker/source-list.ts lists them. Each field ends in a NUL. The first is on processors.
 * Sections follow: a kind, a module, a package, a length, and then that many characters with six fields for each source.
 */
final class SourceList {

  private static final int FIELDS_PER_SOURCE = 6;

  static final class ListedSource {

    String path;
    /** False for a neighbour, which javac may be given or may read when needed, but does not compile. */
    boolean inBatch;
    /** A neighbour's top-level classes. */
    String[] classes;
    /** The class names that the source path suggests for the file. */
    String[] aliases;
    /** Where a neighbour's class files lie; empty when its source is to be read instead. */
    String classFolder;
    /** The names of those files, less `.class`. */
    String[] classFiles;
  }

  /** The sources that concern one package. */
  final class Section {

    /** False when the package only has files whose paths suggest a class in it. */
    boolean hasClasses;
    /** Empty unless several modules are compiled together. */
    String module;
    String packageName;
    private int start;
    private int end;
    private List<ListedSource> decoded;

    List<ListedSource> sources() {
      if (decoded != null) return decoded;
      decoded = new ArrayList<>();
      String[] fields = text.substring(start, end).split("\0", -1);
      for (int i = 0; i + FIELDS_PER_SOURCE <= fields.length; i += FIELDS_PER_SOURCE) decoded.add(decode(fields, i));
      return decoded;
    }
  }

  final List<Section> sections = new ArrayList<>();
  final Path reportFile;
  boolean hasNeighbours;
  /** Null when processors are to run. Otherwise, for each that ran last time, whether it claimed its annotations. */
  Map<String, Boolean> idleProcessors;
  /** Those of the sections that have been decoded. */
  private final Map<String, ListedSource> sources = new HashMap<>();
  private final String text;
  private int position;

  SourceList(String file) {
    reportFile = Paths.get(file + ".report");
    try {
      text = Files.readString(Paths.get(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String processors = nextField();
    if (!processors.equals("run")) {
      idleProcessors = new LinkedHashMap<>();
      for (String word : words(processors)) idleProcessors.put(word.substring(1), word.charAt(0) == '+');
    }
    hasNeighbours = text.contains("\0neighbour\0");
    while (position < text.length()) {
      Section section = new Section();
      String kind = nextField();
      section.hasClasses = kind.equals("classes");
      section.module = nextField();
      section.packageName = nextField();
      int length = Integer.parseInt(nextField());
      section.start = position;
      position += length;
      section.end = position;
      // javac parses every source on its command line, so those sections are decoded at once.
      if (kind.equals("given")) section.sources();
      else sections.add(section);
    }
  }

  /** Null for a file that is not one of the build's own sources. */
  ListedSource find(String file) {
    if (!sources.containsKey(file)) for (Section section : sections) section.sources();
    return sources.get(file);
  }

  private String nextField() {
    int start = position;
    position = text.indexOf('\0', start) + 1;
    return text.substring(start, position - 1);
  }

  private ListedSource decode(String[] fields, int i) {
    ListedSource source = new ListedSource();
    source.path = fields[i];
    source.inBatch = fields[i + 1].equals("batch");
    source.classes = words(fields[i + 2]);
    source.aliases = words(fields[i + 3]);
    source.classFolder = fields[i + 4];
    source.classFiles = words(fields[i + 5]);
    // As javac will spell it: on macOS, paths come back in another Unicode form.
    sources.put(Paths.get(source.path).toString(), source);
    return source;
  }

  private static String[] words(String text) {
    return text.isEmpty() ? new String[0] : text.split(" ");
  }
}
