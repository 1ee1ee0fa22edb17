package gulpantjavac.facts;

import com.sun.tools.javac.code.Symbol.ClassSymbol;
import java.util.Map;
import java.util.Set;

/**
 * The methods of ProcessorWatch that the rest of the plugin calls. ProcessorWatch is left out on a JDK where it does
 * not compile, so required classes refer to this interface instead.
 */
interface ProcessorWatchApi {
  /** Puts the wrappers back in the place of the processors. Call it before each round of annotation processing. */
  void startRound();

  /** Writes what is left of the idle processors' files for the round. */
  void finishRound();

  /**
   * Adds the annotations for which javac would call a processor: those in a top-level class, and those that it
   * inherits.
   */
  void addAnnotations(ClassSymbol topLevel, Set<String> names);

  /** Adds what the processors did to the report. lib/worker/plugin.ts describes the fields. */
  void addTo(Map<String, Object> report);
}
