package gulpantjavac.facts;

import com.sun.source.util.TaskListener;
import com.sun.tools.javac.api.MultiTaskListener;
import com.sun.tools.javac.main.Arguments;
import com.sun.tools.javac.util.Context;
import java.util.ArrayList;
import java.util.List;

/** Finds the other javac plugins and task listeners that take part in the compilation. */
final class Plugins {

  private Plugins() {}

  /**
   * Returns whether Error Prone is the only other plugin or listener, if there is any. An unknown one may leave trees
   * that our scanners do not understand.
   */
  static boolean areKnown(Context context) {
    for (String name : named(context)) if (!name.equals("ErrorProne")) return false;
    for (String name : listening(context)) if (!name.startsWith("com.google.errorprone.")) return false;
    return true;
  }

  /** Returns the names of the other plugins that -Xplugin starts. */
  static List<String> named(Context context) {
    List<String> names = new ArrayList<>();
    for (List<String> words : Arguments.instance(context).getPluginOpts()) {
      if (!words.get(0).equals(BuildPlugin.NAME)) names.add(words.get(0));
    }
    return names;
  }

  /** Returns the class names of the other task listeners: plugins, doclint, and processors that check code. */
  static List<String> listening(Context context) {
    List<String> names = new ArrayList<>();
    for (TaskListener listener : MultiTaskListener.instance(context).getTaskListeners()) {
      // javac wraps each listener, and the wrapper reveals it only in its text, as in "Wrapper[com.example.Name$1@1f]".
      String text = listener.toString();
      String name = text.substring(text.indexOf('[') + 1);
      for (char delimiter : "$@]".toCharArray()) {
        if (name.indexOf(delimiter) > 0) name = name.substring(0, name.indexOf(delimiter));
      }
      if (!name.equals(Collector.class.getName())) names.add(name);
    }
    return names;
  }
}
