package gulpantjavac.facts;

/**
 * A 64-bit FNV-1a hash over the text of its parts. MessageDigest is not used, because loading it would cost a new JVM
 * more time than all the hashing.
 */
final class Hash {

  private static final long PRIME = 0x100000001b3L;
  private static final long OFFSET_BASIS = 0xcbf29ce484222325L;
  /** The value that ends each part. No character has it, so two parts cannot run together. */
  private static final int SEPARATOR = 0x10000;

  private long value = OFFSET_BASIS;

  Hash add(Object part) {
    String text = String.valueOf(part);
    for (int i = 0; i < text.length(); i++) value = (value ^ text.charAt(i)) * PRIME;
    value = (value ^ SEPARATOR) * PRIME;
    return this;
  }

  @Override
  public String toString() {
    return Long.toHexString(value);
  }
}
