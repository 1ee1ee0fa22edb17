package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol.ClassSymbol;
import java.util.Map;
import java.util.Set;

/** What the rest of the plugin asks of ProcessorWatch, which some JDKs may lack. */
interface ProcessorWatchApi {
  void startRound();

  /** Adds the annotations for which javac would call a processor: those in a top-level class, and those it inherits. */
  void addAnnotations(ClassSymbol topLevel, Set<String> names);

  /** Adds what the processors did. lib/worker/plugin.ts describes the fields. */
  void addTo(Map<String, Object> report);
}
