package gulpantjavac.facts;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What one processor has done in this compilation. See ProcessorRecord in lib/model/processing.ts. */
final class ProcessorActivity {

  final Set<String> annotations = new TreeSet<>();
  final Set<String> reads = new TreeSet<>();
  final Set<String> trees = new TreeSet<>();
  final Set<String> packages = new TreeSet<>();
  /** Null until it is first called. */
  Boolean claims;
  /** Its jar calls it incremental. */
  boolean isDeclaredIncremental;
  boolean listsSources;
  boolean listsAnnotations;
  /** It found someone else's file where Spring writes its metadata. */
  boolean findsMetadata;
  boolean opensSources;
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
    fields.put("claims", claims);
    fields.put("listsSources", listsSources || opensSources);
    fields.put("readsCode", opensSources || !isDeclaredIncremental);
    return fields;
  }
}
