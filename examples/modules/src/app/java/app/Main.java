package app;

import greetings.Greeter;

public class Main {

  public static void main(String[] args) {
    System.out.println(Greeter.greet(Main.class.getModule().toString()));
  }
}
