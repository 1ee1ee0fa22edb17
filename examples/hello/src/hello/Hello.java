package hello;

public class Hello {

  public static void main(String[] args) {
    System.out.println("Hello from Java " + Runtime.version().feature());
  }
}
