package gulpantjavac.agent;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Rewrites a class file so that its methods begin with a probe. It adds no member, and so nothing that reflection could
 * see. No library for this is in every JDK: its own ASM is internal, and java.lang.classfile is final only from 24.
 */
final class ProbeWriter {

  private static final String PROBES = "gulpantjavac/agent/Probes";
  /** The size of the magic number and the version, which precede the constant pool. */
  private static final int HEADER_SIZE = 8;
  /** The size of an attribute's name and length. */
  private static final int ATTRIBUTE_HEADER_SIZE = 6;

  private final byte[] file;
  private final ByteBuffer in;
  private final ConstantPool pool;
  private final ObservedClass observed;
  /** What follows the constant pool in the new file, as far as `copiedUpTo` in the old one. */
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();
  private int copiedUpTo;
  /** The index of the constant for Probes.enter, once it has been added. */
  private int enterIndex;

  private ProbeWriter(byte[] file, ObservedClass observed) throws IOException {
    this.file = file;
    this.observed = observed;
    in = ByteBuffer.wrap(file);
    in.position(HEADER_SIZE);
    pool = new ConstantPool(in);
    copiedUpTo = in.position();
  }

  /**
   * Returns the class file with probes, or null if it needs none. For a library's class, `observed` is null, and only the
   * class initialiser gets one.
   */
  static byte[] addProbes(byte[] file, ObservedClass observed) throws IOException {
    return new ProbeWriter(file, observed).rewrite();
  }

  private byte[] rewrite() throws IOException {
    skip(6); // the flags, the class and its superclass
    skip(2 * in.getChar()); // the interfaces
    for (int fields = in.getChar(); fields > 0; fields--) rewriteMember();
    for (int methods = in.getChar(); methods > 0; methods--) rewriteMember();
    if (!pool.hasGrown()) return null;

    ByteArrayOutputStream result = new ByteArrayOutputStream(file.length + file.length / 8);
    DataOutputStream out = new DataOutputStream(result);
    out.write(file, 0, HEADER_SIZE);
    pool.writeTo(out);
    body.writeTo(out);
    out.write(file, copiedUpTo, file.length - copiedUpTo);
    return result.toByteArray();
  }

  private void rewriteMember() throws IOException {
    skip(2); // the flags
    int name = in.getChar();
    int descriptor = in.getChar();
    boolean isInitialiser = pool.isText(name, "<clinit>");
    for (int attributes = in.getChar(); attributes > 0; attributes--) {
      int start = in.position();
      int attributeName = in.getChar();
      int end = start + ATTRIBUTE_HEADER_SIZE + in.getInt();
      if ((isInitialiser || observed != null) && pool.isText(attributeName, "Code")) {
        int id = observed == null ? Probes.NO_METHOD : observed.idOf(pool.text(name) + pool.text(descriptor));
        byte[] code = new CodeShifter(in, pool).withProbe(pool.addInteger(id), probeIndex(isInitialiser));
        body.write(file, copiedUpTo, start - copiedUpTo);
        CodeShifter.writeAttribute(new DataOutputStream(body), attributeName, code);
        copiedUpTo = end;
      }
      in.position(end);
    }
  }

  private int probeIndex(boolean isInitialiser) throws IOException {
    if (isInitialiser) return pool.addMethod(PROBES, "enterInitialiser", "(I)V");
    if (enterIndex == 0) enterIndex = pool.addMethod(PROBES, "enter", "(I)V");
    return enterIndex;
  }

  private void skip(int length) {
    in.position(in.position() + length);
  }
}
