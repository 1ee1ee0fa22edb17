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
 * The entry point of our Maven core extension, which Maven calls with each of its events. It reports what a build would
 * compile with, and keeps that build from running. It reads the paths of the poms to report on from the question file,
 * and writes the report beside that file. lib/maven/report.ts describes the report's fields.
 */
public final class Spy implements EventSpy {

  private final Path questionFile = Paths.get(System.getenv("GULP_ANT_JAVAC_QUESTION"));
  private final Path reportFile = questionFile.resolveSibling("report");
  private final InputFiles inputFiles = new InputFiles();
  private Reflected container;

  /** Maven creates the extension through this constructor. */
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
      // The report waits for the session's start, when other extensions have made their changes to the projects.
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
    // The projects are removed, and so are any goals from the "mavenargs" option, so that Maven runs no plugin.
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
