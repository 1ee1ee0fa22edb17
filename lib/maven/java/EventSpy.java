package org.apache.maven.eventspy;

import java.util.Map;

/** Lets Spy compile where Maven's jars are unknown. It is left out of the extension, as Maven has the real interface. */
public interface EventSpy {
  interface Context {
    Map<String, Object> getData();
  }

  void init(Context context);

  void onEvent(Object event);

  void close();
}
