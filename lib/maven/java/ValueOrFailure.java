package gulpantjavac.maven;

import java.util.Collections;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Builds a part of the report that can fail without failing the rest. Such a part is a map that holds either the result
 * under "value", or Maven's reason under "failure".
 */
final class ValueOrFailure {

  private ValueOrFailure() {}

  static Map<String, Object> of(Supplier<Object> work) {
    try {
      return Collections.singletonMap("value", work.get());
    } catch (Reflected.CallException e) {
      return failure(e.getCause());
    } catch (RuntimeException | LinkageError e) {
      return failure(e);
    }
  }

  /** Describes an error together with its causes, which often hold the part that matters, such as an unknown host. */
  static Map<String, Object> failure(Throwable error) {
    StringBuilder reason = new StringBuilder();
    for (Throwable each = error; each != null; each = each.getCause()) {
      boolean isPlain = each.getMessage() != null && !(each instanceof ReflectiveOperationException);
      String text = (isPlain ? each.getMessage() : each.toString()).trim();
      if (reason.indexOf(text) < 0) reason.append(reason.length() > 0 ? ": " : "").append(text);
    }
    // Maven 4 leaves the problems of a pom out of the exception's message, so they are added here.
    Reflected exception = new Reflected(error);
    if (exception.is("org.apache.maven.project.ProjectBuildingException")) {
      for (Reflected result : exception.list("results")) {
        for (Reflected problem : result.list("problems")) {
          if (reason.indexOf(problem.text("message")) < 0) reason.append('\n').append(problem);
        }
      }
    }
    return Collections.singletonMap("failure", reason.toString());
  }
}
