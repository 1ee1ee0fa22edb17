package gulpantjavac.agent;

/** Says why a request cannot be met. The message completes the sentence "Restarting the program, as ...". */
final class Refusal extends Exception {

  private static final long serialVersionUID = 1;

  Refusal(String reason) {
    super(reason);
  }
}
