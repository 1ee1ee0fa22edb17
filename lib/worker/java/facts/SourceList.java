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
 * The list of the build's own sources, read from the file that lib/worker/source-list.ts writes.
 *
 * <p>Each field of the file ends in a NUL. The first field is "run" if processors are to run. Otherwise it lists the
 * idle processors, each after a + if it claims its annotations and after a - if not.
 *
 * <p>Sections follow. Each has a kind, a module, a package and a length, and then that many characters, which hold six
 * fields for each source. The kind is "given" for the sources on javac's command line, "classes" for those that declare
 * a class in the package, and "aliases" for those whose path only suggests one.
 */
final class SourceList {

  private static final int FIELDS_PER_SOURCE = 6;

  /** One of the build's own sources. */
  static final class ListedSource {

    String path;
    /**
     * False for a neighbour, which javac does not compile. A neighbour is either on javac's command line, as a
     * process-only source is, or is read when javac needs it.
     */
    boolean inBatch;
    /** Whether Lombok is to leave this neighbour alone. */
    boolean skipsLombok;
    /** Whether this neighbour's method bodies may be stripped before processors run. */
    boolean skipsBodies;
    /** The top-level classes that a neighbour declares. */
    String[] classes;
    /** The class names that javac would infer from the file's place on the source path. */
    String[] aliases;
    /** The folder of a neighbour's class files. It is empty when javac is to read the source instead. */
    String classFolder;
    /** The names of the class files in `classFolder`, without `.class`. */
    String[] classFiles;

    /** A role is "batch" or "neighbour". After the second may follow "-lombok" and "-bodies". */
    void setRole(String role) {
      inBatch = role.equals("batch");
      skipsLombok = role.contains("-lombok");
      skipsBodies = role.contains("-bodies");
    }
  }

  /** The sources that concern one package. They are decoded only when needed, as javac looks into few packages. */
  final class Section {

    /** False when no source declares a class in the package, and only their paths suggest one. */
    boolean hasClasses;
    /** The package's module. It is empty unless several modules are compiled together. */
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
  final PreviousRun previousRun;
  boolean hasNeighbours;
  /**
   * When all processors are to stay idle, those that ran last time, each with whether it claimed its annotations.
   * Otherwise the map is null, and `previousRun` says whether some stay idle.
   */
  Map<String, Boolean> idleProcessors;
  /** The sources of the sections that have been decoded so far, by their paths. */
  private final Map<String, ListedSource> sources = new HashMap<>();
  private final String text;
  private int position;

  SourceList(String file) {
    reportFile = Paths.get(file + ".report");
    previousRun = new PreviousRun(Paths.get(file + ".previous"));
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
    hasNeighbours = text.contains("\0neighbour");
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

  /** Returns the listed source with this path, or null if the file is not one of the build's own sources. */
  ListedSource find(String file) {
    if (!sources.containsKey(file)) for (Section section : sections) section.sources();
    return sources.get(file);
  }

  /** Returns whether an idle processor claims its annotations, or null if the processor is to run. */
  Boolean claimsIfIdle(String processor) {
    if (idleProcessors != null) return idleProcessors.getOrDefault(processor, false);
    PreviousRun.EarlierProcessor earlier = previousRun.processors.get(processor);
    return earlier != null && earlier.isIdle ? earlier.claims : null;
  }

  /** Makes a generated source a neighbour, as it has come out as before. */
  void addGenerated(String file, String role) {
    ListedSource source = new ListedSource();
    source.path = file;
    source.setRole(role);
    sources.put(file, source);
  }

  private String nextField() {
    int start = position;
    position = text.indexOf('\0', start) + 1;
    return text.substring(start, position - 1);
  }

  private ListedSource decode(String[] fields, int i) {
    ListedSource source = new ListedSource();
    source.path = fields[i];
    source.setRole(fields[i + 1]);
    source.classes = words(fields[i + 2]);
    source.aliases = words(fields[i + 3]);
    source.classFolder = fields[i + 4];
    source.classFiles = words(fields[i + 5]);
    // The key is the path as javac will spell it. On macOS, paths come back in another Unicode form.
    sources.put(Paths.get(source.path).toString(), source);
    return source;
  }

  private static String[] words(String text) {
    return text.isEmpty() ? new String[0] : text.split(" ");
  }
}
