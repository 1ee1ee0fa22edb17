package gulpantjavac.facts;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What one annotation processor has done in this compilation. ProcessorRecord in lib/model/processing.ts describes the
 * fields that are reported.
 */
final class ProcessorActivity {

  final Set<String> annotations = new TreeSet<>();
  final Set<String> reads = new TreeSet<>();
  final Set<String> trees = new TreeSet<>();
  final Set<String> packages = new TreeSet<>();
  /** Whether the processor claimed its annotations when javac first called it, or null before that call. */
  Boolean claims;
  /** The processor's jar declares it incremental, for Gradle. */
  boolean isDeclaredIncremental;
  boolean listsSources;
  boolean listsAnnotations;
  /** The processor found someone else's file in the place where Spring writes its configuration metadata. */
  boolean findsMetadata;
  /** The processor asked the Filer for a .java file, so it may depend on the text of any source. */
  boolean opensSources;
  /** The processor learnt the path of a resource, through which it can read other files unseen. */
  boolean takesPaths;
  boolean editsTrees;
  boolean writesClasses;

  Map<String, Object> toMap(String name) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", name);
    fields.put("annotations", annotations);
    fields.put("reads", reads);
    fields.put("trees", trees);
    fields.put("packages", packages);
    fields.put("listsAnnotations", listsAnnotations);
    fields.put("claims", Boolean.TRUE.equals(claims));
    if (claims == null) fields.put("isUncalled", true);
    fields.put("listsSources", listsSources || opensSources);
    fields.put("readsCode", opensSources || !isDeclaredIncremental);
    return fields;
  }
}
