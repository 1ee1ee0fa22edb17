package greetings;

import org.apache.commons.lang3.StringUtils;

public class Greetings {

  public static String to(String name) {
    return "Hello, " + StringUtils.capitalize(name);
  }
}
