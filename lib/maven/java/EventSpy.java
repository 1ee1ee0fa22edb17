package org.apache.maven.eventspy;

import java.util.Map;

/**
 * A stand-in for Maven's interface of this name, so that Spy compiles without Maven's jars. It is left out of the
 * extension's jar, because Maven has the real interface.
 */
public interface EventSpy {
  interface Context {
    Map<String, Object> getData();
  }

  void init(Context context);

  void onEvent(Object event);

  void close();
}
