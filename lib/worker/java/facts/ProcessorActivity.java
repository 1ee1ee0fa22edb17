package gulpantjavac.facts;

import com.sun.tools.javac.tree.JCTree.JCCompilationUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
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
  final Set<String> headers = new TreeSet<>();
  final Set<String> trees = new TreeSet<>();
  final Set<String> packages = new TreeSet<>();
  final Set<String> resources = Collections.synchronizedSet(new TreeSet<>());
  final List<Map<String, Object>> outputs = Collections.synchronizedList(new ArrayList<>());
  /** The sources whose syntax trees the processor has been given. */
  final Set<JCCompilationUnit> units = new HashSet<>();
  /** The result of ProcessorCode.librariesOf, or null if it was not asked for. */
  Set<String> libraries;
  /** Whether the processor claimed its annotations when javac first called it, or null before that call. */
  Boolean claims;
  /** The processor's jar declares it incremental, for Gradle. */
  boolean isDeclaredIncremental;
  /** The processor is declared incremental, or its code is unable to read sources by ways that are not watched. */
  boolean isTrusted;
  boolean sharesState;
  boolean listsSources;
  boolean listsAnnotations;
  /** The processor found someone else's file in the place where Spring writes its configuration metadata. */
  boolean findsMetadata;
  /** The processor asked the Filer for a .java file, or javac for all trees, so it may depend on the text of any source. */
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
    // The list of all sources counts as a look at every header.
    fields.put("headers", listsSources ? List.of() : headersAlone());
    fields.put("trees", trees);
    fields.put("packages", packages);
    fields.put("resources", resources);
    fields.put("outputs", outputs);
    if (libraries != null) fields.put("libraries", libraries);
    fields.put("sharesState", sharesState || !isTrusted);
    fields.put("listsAnnotations", listsAnnotations);
    fields.put("claims", Boolean.TRUE.equals(claims));
    if (claims == null) fields.put("isUncalled", true);
    fields.put("listsSources", listsSources || opensSources);
    fields.put("readsCode", opensSources || !isTrusted);
    return fields;
  }

  private Set<String> headersAlone() {
    Set<String> names = new TreeSet<>(headers);
    names.removeAll(reads);
    return names;
  }
}
