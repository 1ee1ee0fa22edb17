package gulpantjavac.maven;

import java.io.File;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gathers the files that Maven's answer depends on, so that a change to any of them can make us ask again. */
final class InputFiles {

  private static final Pattern EXPRESSION = Pattern.compile("\\$\\{([^}]+)}");

  /**
   * The poms that came from a repository, by their ids. The map is concurrent, as Maven resolves on several threads.
   */
  private final Map<String, String> resolved = new ConcurrentHashMap<>();
  /** The resolved poms that `mvn install` or a newer snapshot can replace. */
  private final Set<String> changeable = ConcurrentHashMap.newKeySet();

  /** Records the pom that a repository event has resolved, and ignores all other events. */
  void note(Reflected event) {
    if (!event.text("type").equals("ARTIFACT_RESOLVED") || event.get("file").isNull()) return;
    Reflected artifact = event.get("artifact");
    if (!artifact.text("extension").equals("pom")) return;
    String file = event.text("file.absolutePath");
    resolved.put(Dependencies.idOf(artifact), file);
    boolean isRemote = event.get("repository").is("org.eclipse.aether.repository.RemoteRepository");
    if (!isRemote || artifact.call("isSnapshot").isTrue()) changeable.add(file);
  }

  /** Returns the other resolved poms, which came from a remote repository. */
  Set<String> fetched() {
    Set<String> files = new TreeSet<>(resolved.values());
    files.removeAll(changeable);
    return files;
  }

  /** Returns the poms of the projects and their parents, the changeable poms and the settings. Some may not exist. */
  Set<String> files(Reflected session, Collection<Reflected> projects) {
    Set<String> files = new LinkedHashSet<>(changeable);
    files.add(session.text("request.userSettingsFile.absolutePath"));
    files.add(session.text("request.globalSettingsFile.absolutePath"));
    files.add(session.text("request.userToolchainsFile.absolutePath"));
    files.add(session.text("request.globalToolchainsFile.absolutePath"));
    for (Reflected project : projects) {
      for (Reflected each = project; !each.isNull(); each = each.get("parent")) {
        if (each.get("file").isNull()) files.add(resolved.get(Dependencies.idOf(each.get("artifact"))));
        else files.add(ReactorReporter.pomOf(each));
        // The parent's relative path counts even if no pom is there now, because one may be put there later.
        String relative = each.text("originalModel.parent.relativePath");
        if (!relative.isEmpty() && !each.get("basedir").isNull()) {
          File parent = new File(each.text("basedir"), relative);
          files.add((parent.isDirectory() ? new File(parent, "pom.xml") : parent).getPath());
        }
      }
    }
    files.removeAll(Arrays.asList(null, ""));
    return files;
  }

  /** Returns the files whose presence or absence activates a profile. */
  static Set<String> probedByProfiles(Reflected session, Collection<Reflected> projects) {
    Set<String> files = new LinkedHashSet<>();
    for (Reflected project : projects) {
      List<Reflected> profiles = session.list("request.profiles");
      for (Reflected each = project; !each.isNull(); each = each.get("parent")) {
        profiles.addAll(each.list("originalModel.profiles"));
      }
      for (Reflected profile : profiles) {
        for (String test : Arrays.asList("exists", "missing")) {
          String name = interpolate(profile.text("activation.file." + test), session, project);
          if (name.isEmpty()) continue;
          files.add(new File(name).isAbsolute() ? name : new File(project.text("basedir"), name).getPath());
        }
      }
    }
    return files;
  }

  /** Replaces each `${name}` in a profile's activation path by the base folder or by the property of that name. */
  private static String interpolate(String text, Reflected session, Reflected project) {
    StringBuffer result = new StringBuffer();
    Matcher matcher = EXPRESSION.matcher(text);
    while (matcher.find()) {
      String name = matcher.group(1);
      String value = name.matches("(project\\.)?basedir") ? project.text("basedir") : "";
      if (value.isEmpty()) value = session.get("userProperties").call("getProperty", name).toString();
      if (value.isEmpty()) value = project.get("properties").call("getProperty", name).toString();
      if (value.isEmpty()) value = session.get("systemProperties").call("getProperty", name).toString();
      matcher.appendReplacement(result, Matcher.quoteReplacement(value));
    }
    return matcher.appendTail(result).toString();
  }
}
