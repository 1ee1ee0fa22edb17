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
 * The entry point of our Maven core extension, which Maven calls with each of its events. It keeps Maven from building.
 * In its place, it either reports what a build would compile with, or runs a few executions. The first line of the
 * request file says which, and the report is written beside that file. lib/maven/report.ts describes its fields.
 */
public final class Spy implements EventSpy {

  private final Path requestFile = Paths.get(System.getenv("GULP_ANT_JAVAC_REQUEST"));
  private final Path reportFile = requestFile.resolveSibling("report");
  private final InputFiles inputFiles = new InputFiles();
  private final List<String> request = readRequest();
  /** The runner of the requested executions. It is null when the request is for a description. */
  private final StepRunner runner = request.get(0).equals("run") ? new StepRunner(details()) : null;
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
      onExecutionEvent(event.text("type"), event);
    } else if (event.is("org.apache.maven.execution.MavenExecutionResult") && !Files.exists(reportFile)) {
      List<Reflected> exceptions = event.list("exceptions");
      if (!exceptions.isEmpty()) write(ValueOrFailure.failure((Throwable) exceptions.get(0).value));
      else if (runner != null) write(ValueOrFailure.of(runner::report));
    }
  }

  @Override
  public void close() {}

  // The work waits for the session's start, when other extensions have made their changes to the projects.
  private void onExecutionEvent(String type, Reflected event) {
    if (runner == null) {
      if (type.equals("SessionStarted")) answer(event.get("session"));
    } else if (type.equals("SessionStarted")) {
      runner.start(event.get("session"));
    } else if (type.equals("MojoStarted")) {
      runner.beforeExecution(event.get("project"));
    } else if (type.equals("MojoSucceeded")) {
      runner.afterExecution(event.get("project"), event.get("mojoExecution"));
    }
  }

  private void answer(Reflected session) {
    write(ValueOrFailure.of(() -> new ReactorReporter(session, container, details()).describe(inputFiles)));
    // The projects are removed, and so are any goals from the "mavenargs" option, so that Maven runs no plugin.
    session.get("request").set("goals", Collections.singletonList("validate"));
    session.set("projects", new ArrayList<>());
  }

  private List<String> details() {
    return request.subList(1, request.size());
  }

  private List<String> readRequest() {
    try {
      return Files.readAllLines(requestFile, StandardCharsets.UTF_8);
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
