package gulpantjavac.facts;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What one processor has done in this compilation. ProcessorReport in lib/worker/plugin.ts describes the fields. */
final class Conduct {

  static final String SPRING_OUTPUT = "META-INF/spring-configuration-metadata.json";
  private static final String SPRING = "org.springframework.boot.configurationprocessor.";

  final Set<String> annotations = new TreeSet<>();
  final Set<String> reads = new TreeSet<>();
  final Set<String> packages = new TreeSet<>();
  /** Null until it is first called. */
  Boolean claims;
  boolean isDeclared;
  boolean listsSources;
  boolean listsAnnotations;
  /** Someone else has put a file where Spring writes its metadata. */
  boolean findsOldOutput;
  boolean readsCode;
  boolean takesPaths;
  boolean editsTrees;
  boolean writesClasses;

  Map<String, Object> toMap(String name) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", name);
    fields.put("annotations", annotations);
    fields.put("reads", reads);
    fields.put("packages", packages);
    fields.put("listsAnnotations", listsAnnotations);
    fields.put("claims", claims);
    fields.put("isDeclared", isDeclared);
    // Spring takes the list only to tell which entries of an older file to keep.
    fields.put("listsSources", listsSources && (findsOldOutput || !name.startsWith(SPRING)));
    fields.put("readsCode", readsCode);
    fields.put("editsTrees", editsTrees);
    fields.put("writesClasses", writesClasses);
    return fields;
  }
}
