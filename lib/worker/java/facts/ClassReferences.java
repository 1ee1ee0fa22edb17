package gulpantjavac.facts;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The classes and members that a class file refers to, from its constant pool. Names have slashes, as they have there. */
final class ClassReferences {

  /** The magic number and the version come before the pool. */
  private static final int HEADER_BYTES = 8;
  private static final int UTF8 = 1;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;
  /** The size of an entry after its tag, by the tag. It is 0 for text, whose size varies, and for unknown tags. */
  private static final int[] SIZES = { 0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2 };

  /** An array stands as the class of its elements. */
  final List<String> classes = new ArrayList<>();
  /** The fields and methods, each as its class, a dot and its name. Those of arrays are left out. */
  final List<String> members = new ArrayList<>();

  ClassReferences(byte[] classFile) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile));
    in.skipBytes(HEADER_BYTES);
    int count = in.readUnsignedShort();
    int[] tags = new int[count];
    int[] first = new int[count];
    int[] second = new int[count];
    String[] texts = new String[count];
    for (int i = 1; i < count; i++) {
      int tag = in.readUnsignedByte();
      tags[i] = tag;
      if (tag == UTF8) {
        texts[i] = in.readUTF();
        continue;
      }
      int size = tag < SIZES.length ? SIZES[tag] : 0;
      if (size == 0) throw new IOException("The constant pool has the unknown tag " + tag);
      first[i] = in.readUnsignedShort();
      if (size == 4) second[i] = in.readUnsignedShort();
      else in.skipBytes(size - 2);
      // These take two places in the pool.
      if (tag == LONG || tag == DOUBLE) i++;
    }
    for (int i = 1; i < count; i++) {
      if (tags[i] == CLASS) addClass(texts[first[i]]);
      if (tags[i] < FIELD || tags[i] > INTERFACE_METHOD) continue;
      String owner = texts[first[first[i]]];
      if (!owner.startsWith("[")) members.add(owner + "." + texts[first[second[i]]]);
    }
  }

  private void addClass(String name) {
    if (!name.startsWith("[")) classes.add(name);
    else if (name.endsWith(";")) classes.add(name.substring(name.indexOf('L') + 1, name.length() - 1));
  }
}
