package gulpantjavac.agent;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The constant pool of a class file, to which constants can be appended. See the JVM specification, section 4.4. */
final class ConstantPool {

  private static final int UTF8 = 1;
  private static final int INTEGER = 3;
  private static final int CLASS = 7;
  private static final int METHOD_REF = 10;
  private static final int NAME_AND_TYPE = 12;
  /** The size in bytes of each kind of constant, by its tag. It is 0 for text, and for tags that do not exist. */
  private static final int[] SIZES = { 0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2 };
  private static final int MAX_COUNT = 0xffff;

  private final byte[] file;
  private final int start;
  private final int end;
  /** Where the contents of each constant start in the file. */
  private final int[] offsets;
  private final ByteArrayOutputStream addedBytes = new ByteArrayOutputStream();
  private final DataOutputStream added = new DataOutputStream(addedBytes);
  private int count;

  /** Reads the pool at the buffer's position, and moves on to its end. */
  ConstantPool(ByteBuffer in) throws IOException {
    file = in.array();
    count = in.getChar();
    offsets = new int[count];
    start = in.position();
    // This loop runs for every class that the program loads, so it reads the array itself.
    int at = start;
    for (int index = 1; index < count; index++) {
      int tag = file[at++];
      offsets[index] = at;
      int size = tag == UTF8 ? 2 + lengthAt(at) : SIZES[tag];
      if (size == 0) throw new IOException("Unknown kind of constant");
      at += size;
      // A long or a double takes up two indexes.
      if (SIZES[tag] == Long.BYTES) index++;
    }
    end = at;
    in.position(end);
  }

  String text(int index) throws IOException {
    return DataInputStream.readUTF(new DataInputStream(new ByteArrayInputStream(file, offsets[index], file.length)));
  }

  /** Compares a text constant with an ASCII text, without decoding it. */
  boolean isText(int index, String ascii) {
    int at = offsets[index];
    if (lengthAt(at) != ascii.length()) return false;
    for (int i = 0; i < ascii.length(); i++) if (file[at + 2 + i] != ascii.charAt(i)) return false;
    return true;
  }

  int addInteger(int value) throws IOException {
    added.writeByte(INTEGER);
    added.writeInt(value);
    return nextIndex();
  }

  int addMethod(String owner, String name, String descriptor) throws IOException {
    int ownerIndex = addReference(CLASS, addText(owner));
    return addReference(METHOD_REF, ownerIndex, addReference(NAME_AND_TYPE, addText(name), addText(descriptor)));
  }

  boolean hasGrown() {
    return count > offsets.length;
  }

  void writeTo(DataOutputStream out) throws IOException {
    out.writeShort(count);
    out.write(file, start, end - start);
    addedBytes.writeTo(out);
  }

  private int addText(String text) throws IOException {
    added.writeByte(UTF8);
    added.writeUTF(text);
    return nextIndex();
  }

  private int addReference(int tag, int... indexes) throws IOException {
    added.writeByte(tag);
    for (int index : indexes) added.writeShort(index);
    return nextIndex();
  }

  private int nextIndex() throws IOException {
    if (count == MAX_COUNT) throw new IOException("The constant pool is full");
    return count++;
  }

  private int lengthAt(int at) {
    return ((file[at] & 0xff) << 8) | (file[at + 1] & 0xff);
  }
}
