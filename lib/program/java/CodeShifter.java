package gulpantjavac.agent;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Puts a probe ahead of a method's code. Jumps are relative and stay as they are, but the tables beside the code hold
 * offsets, which must move. See the JVM specification, sections 4.7.3 and 4.7.4.
 */
final class CodeShifter {

  /** The probe's size. It is a multiple of four, so that the padding in switch instructions stays right. */
  private static final int SHIFT = 8;
  private static final int MAX_CODE_SIZE = 0xffff;
  private static final int NOP = 0x00;
  private static final int LDC_W = 0x13;
  private static final int INVOKESTATIC = 0xb8;

  // The kinds of stack map frame. Below SAME_WITH_STACK_EXTENDED, a frame's first byte also holds its offset.
  private static final int SAME_WITH_STACK = 64;
  private static final int SAME_WITH_STACK_EXTENDED = 247;
  private static final int SAME_EXTENDED = 251;
  private static final int FULL = 255;
  // The types in a frame that have an operand: a class, and the offset of a `new` instruction.
  private static final int OBJECT = 7;
  private static final int UNINITIALIZED = 8;

  private final ByteBuffer in;
  private final ConstantPool pool;

  /** The buffer's position must be at the contents of a Code attribute. */
  CodeShifter(ByteBuffer in, ConstantPool pool) {
    this.in = in;
    this.pool = pool;
  }

  /** Returns the attribute's new contents. The probe calls the method at `methodIndex` with the number at `idIndex`. */
  byte[] withProbe(int idIndex, int methodIndex) throws IOException {
    ByteArrayOutputStream result = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(result);
    out.writeShort(Math.max(1, in.getChar())); // max_stack
    out.writeShort(in.getChar()); // max_locals
    byte[] code = new byte[in.getInt()];
    in.get(code);
    if (code.length + SHIFT > MAX_CODE_SIZE) throw new IOException("The method is too large");
    out.writeInt(code.length + SHIFT);
    out.writeByte(LDC_W);
    out.writeShort(idIndex);
    out.writeByte(INVOKESTATIC);
    out.writeShort(methodIndex);
    out.writeByte(NOP);
    out.writeByte(NOP);
    out.write(code);
    for (int handlers = copyShort(out); handlers > 0; handlers--) {
      // A handler has the start and end of its range, its own offset, and the type that it catches.
      for (int i = 0; i < 3; i++) out.writeShort(in.getChar() + SHIFT);
      copyShort(out);
    }
    shiftAttributes(out);
    return result.toByteArray();
  }

  static void writeAttribute(DataOutputStream out, int name, byte[] contents) throws IOException {
    out.writeShort(name);
    out.writeInt(contents.length);
    out.write(contents);
  }

  /** The JVM reads only these four attributes of code. Any other may hold offsets too, and is left out. */
  private void shiftAttributes(DataOutputStream out) throws IOException {
    ByteArrayOutputStream kept = new ByteArrayOutputStream();
    int keptCount = 0;
    for (int attributes = in.getChar(); attributes > 0; attributes--) {
      int name = in.getChar();
      int length = in.getInt();
      int end = in.position() + length;
      ByteArrayOutputStream contents = new ByteArrayOutputStream();
      DataOutputStream table = new DataOutputStream(contents);
      if (pool.isText(name, "StackMapTable")) shiftFrames(table);
      else if (pool.isText(name, "LineNumberTable")) shiftLines(table);
      else if (pool.isText(name, "LocalVariableTable")) shiftVariables(table);
      else if (pool.isText(name, "LocalVariableTypeTable")) shiftVariables(table);
      in.position(end);
      if (contents.size() == 0) continue;
      writeAttribute(new DataOutputStream(kept), name, contents.toByteArray());
      keptCount++;
    }
    out.writeShort(keptCount);
    kept.writeTo(out);
  }

  private void shiftLines(DataOutputStream out) throws IOException {
    for (int lines = copyShort(out); lines > 0; lines--) {
      out.writeShort(in.getChar() + SHIFT);
      copyShort(out);
    }
  }

  private void shiftVariables(DataOutputStream out) throws IOException {
    for (int variables = copyShort(out); variables > 0; variables--) {
      int start = in.getChar();
      int length = in.getChar();
      // Debuggers know the parameters by their scope, which must still begin at the first instruction.
      out.writeShort(start == 0 ? 0 : start + SHIFT);
      out.writeShort(start == 0 ? length + SHIFT : length);
      for (int i = 0; i < 3; i++) copyShort(out); // the name, the type and the slot
    }
  }

  /** Each frame has its distance from the one before, so only the first changes. All are written in their long form. */
  private void shiftFrames(DataOutputStream out) throws IOException {
    int frames = copyShort(out);
    for (int index = 0; index < frames; index++) {
      int kind = in.get() & 0xff;
      boolean isShort = kind < SAME_WITH_STACK_EXTENDED;
      int distance = isShort ? kind % SAME_WITH_STACK : in.getChar();
      if (isShort) kind = kind < SAME_WITH_STACK ? SAME_EXTENDED : SAME_WITH_STACK_EXTENDED;
      out.writeByte(kind);
      out.writeShort(index == 0 ? distance + SHIFT : distance);
      if (kind == SAME_WITH_STACK_EXTENDED) {
        shiftTypes(out, 1);
      } else if (kind == FULL) {
        shiftTypes(out, copyShort(out)); // the variables
        shiftTypes(out, copyShort(out)); // the stack
      } else if (kind > SAME_EXTENDED) {
        shiftTypes(out, kind - SAME_EXTENDED); // the variables that the frame appends
      }
    }
  }

  private void shiftTypes(DataOutputStream out, int count) throws IOException {
    for (int i = 0; i < count; i++) {
      int type = in.get();
      out.writeByte(type);
      if (type == OBJECT) copyShort(out);
      if (type == UNINITIALIZED) out.writeShort(in.getChar() + SHIFT);
    }
  }

  private int copyShort(DataOutputStream out) throws IOException {
    int value = in.getChar();
    out.writeShort(value);
    return value;
  }
}
