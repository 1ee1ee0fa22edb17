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

  private final Path question = Paths.get(System.getenv("GULP_ANT_JAVAC_QUESTION"));
  private final Path report = question.resolveSibling("report");
  private final ReadFiles read = new ReadFiles();
  private Dynamic container;

  /** Called by Maven. */
  public Spy() {}

  @Override
  public void init(Context context) {
    container = new Dynamic(context.getData().get("plexus"));
  }

  @Override
  public void onEvent(Object value) {
    Dynamic event = new Dynamic(value);
    if (event.is("org.eclipse.aether.RepositoryEvent")) {
      read.note(event);
    } else if (event.is("org.apache.maven.execution.MavenExecutionRequest")) {
      // Maven would otherwise not look again for a missing artifact until the next day.
      event.set("cacheNotFound", false);
    } else if (event.is("org.apache.maven.execution.ExecutionEvent")) {
      // By now, other extensions have made their changes to the projects.
      if (event.text("type").equals("SessionStarted")) answer(event.get("session"));
    } else if (event.is("org.apache.maven.execution.MavenExecutionResult") && !Files.exists(report)) {
      List<Dynamic> exceptions = event.list("exceptions");
      if (!exceptions.isEmpty()) write(Outcome.failure((Throwable) exceptions.get(0).value));
    }
  }

  @Override
  public void close() {}

  private void answer(Dynamic session) {
    write(Outcome.of(() -> new Reactor(session, container, wantedPoms()).describe(read)));
    // With no project left, and none of the goals that "mavenargs" may hold, Maven runs no plugin.
    session.get("request").set("goals", Collections.singletonList("validate"));
    session.set("projects", new ArrayList<>());
  }

  private List<String> wantedPoms() {
    try {
      return Files.readAllLines(question, StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(Map<String, Object> outcome) {
    try {
      Files.write(report, Json.write(new StringBuilder(), outcome).toString().getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
