package app;

public class Words {

  public static void main(String[] args) {
    System.out.println(count(String.join(" ", args)) + " words");
  }

  static int count(String text) {
    return text.isBlank() ? 0 : text.trim().split("\\s+").length;
  }
}
