package app;

final class Greeting {

  static final String TEXT = "Hello from the server";
}
