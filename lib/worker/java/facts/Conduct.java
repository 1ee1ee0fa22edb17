package gulpantjavac.facts;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** What one processor has done in this compilation. ProcessorReport in lib/worker/plugin.ts describes the fields. */
final class Conduct {

  final Set<String> annotations = new TreeSet<>();
  final Set<String> reads = new TreeSet<>();
  /** Null until it is first called. */
  Boolean claims;
  boolean isDeclared;
  boolean listsSources;
  boolean readsCode;
  boolean takesPaths;
  boolean editsTrees;
  boolean writesClasses;

  Map<String, Object> toMap(String name) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", name);
    fields.put("annotations", annotations);
    fields.put("reads", reads);
    fields.put("claims", claims);
    fields.put("isDeclared", isDeclared);
    fields.put("listsSources", listsSources);
    fields.put("readsCode", readsCode);
    fields.put("editsTrees", editsTrees);
    fields.put("writesClasses", writesClasses);
    return fields;
  }
}
