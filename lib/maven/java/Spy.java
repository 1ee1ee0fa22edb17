package gulpantjavac.maven;

import gulpantjavac.facts.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.maven.eventspy.EventSpy;

/**
 * A Maven extension that reports what a build would compile with, in place of that build. It reads the poms in question
 * from a file, and writes the report beside it. The report's fields are described in report.ts.
 */
public final class Spy implements EventSpy {

  private final Path questionFile = Paths.get(System.getenv("GULP_ANT_JAVAC_QUESTION"));
  private final Path reportFile = questionFile.resolveSibling("report");
  private final InputFiles inputFiles = new InputFiles();
  private Reflected container;

  /** Called by Maven. */
  public Spy() {}

  @Override
  public void init(Context context) {
    container = new Reflected(context.getData().get("plexus"));
  }

  @Override
  public void onEvent(Object value) {
    Reflected event = new Reflected(value);
    if (event.is("org.eclipse.aether.RepositoryEvent")) {
      inputFiles.note(event);
    } else if (event.is("org.apache.maven.execution.MavenExecutionRequest")) {
      // Maven would otherwise not look again for a missing artifact until the next day.
      event.set("cacheNotFound", false);
    } else if (event.is("org.apache.maven.execution.ExecutionEvent")) {
      // By now, other extensions have made their changes to the projects.
      if (event.text("type").equals("SessionStarted")) answer(event.get("session"));
    } else if (event.is("org.apache.maven.execution.MavenExecutionResult") && !Files.exists(reportFile)) {
      List<Reflected> exceptions = event.list("exceptions");
      if (!exceptions.isEmpty()) write(ValueOrFailure.failure((Throwable) exceptions.get(0).value));
    }
  }

  @Override
  public void close() {}

  private void answer(Reflected session) {
    write(ValueOrFailure.of(() -> new ReactorReporter(session, container, wantedPoms()).describe(inputFiles)));
    // With no project left, and none of the goals that "mavenargs" may hold, Maven runs no plugin.
    session.get("request").set("goals", Collections.singletonList("validate"));
    session.set("projects", new ArrayList<>());
  }

  private List<String> wantedPoms() {
    try {
      return Files.readAllLines(questionFile, StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(Map<String, Object> report) {
    try {
      Files.write(reportFile, Json.write(new StringBuilder(), report).toString().getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
