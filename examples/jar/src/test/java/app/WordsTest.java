package app;

public class WordsTest {

  public static void main(String[] args) {
    if (Words.count(" two  words ") != 2 || Words.count("") != 0) throw new AssertionError("Wrong count");
    System.out.println("Tests passed");
  }
}
