package gulpantjavac.facts;

import com.sun.source.util.TaskListener;
import com.sun.tools.javac.api.MultiTaskListener;
import com.sun.tools.javac.main.Arguments;
import com.sun.tools.javac.util.Context;
import java.util.ArrayList;
import java.util.List;

/** Finds what else has joined the compilation, apart from processors. */
final class Plugins {

  private Plugins() {}

  /** Whether none but Error Prone has joined. Another may leave trees that our scanners do not understand. */
  static boolean areKnown(Context context) {
    for (String name : named(context)) if (!name.equals("ErrorProne")) return false;
    for (String name : listening(context)) if (!name.startsWith("com.google.errorprone.")) return false;
    return true;
  }

  /** The other plugins that -Xplugin names. */
  static List<String> named(Context context) {
    List<String> names = new ArrayList<>();
    for (List<String> words : Arguments.instance(context).getPluginOpts()) {
      if (!words.get(0).equals(BuildPlugin.NAME)) names.add(words.get(0));
    }
    return names;
  }

  /** The classes of all others who follow the compilation: plugins, doclint, and processors that check code. */
  static List<String> listening(Context context) {
    List<String> names = new ArrayList<>();
    for (TaskListener listener : MultiTaskListener.instance(context).getTaskListeners()) {
      // javac's wrapper shows the listener only in its text.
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
