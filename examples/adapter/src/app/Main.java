package app;

public class Main {

  public static void main(String[] args) {
    System.out.println("Compiled without a warning");
  }
}
