package gulpantjavac.server;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** Reads requests and sends replies. This is the worker's end of the protocol in lib/worker/protocol.ts. */
final class Channel {

  private static final int MAX_REQUEST_BYTES = 64 * 1024 * 1024;
  private final DataInputStream in;
  private final OutputStream out;

  Channel(InputStream in, OutputStream out) {
    this.in = new DataInputStream(new BufferedInputStream(in));
    this.out = out;
  }

  /** Waits for the next request and returns its fields. Throws EOFException once the other side has gone. */
  String[] read() throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_REQUEST_BYTES) throw new IOException("Bad request length " + length);
    byte[] bytes = new byte[length];
    in.readFully(bytes);
    return new String(bytes, StandardCharsets.UTF_8).split("\0", -1);
  }

  /** Sends a reply in one short write, so that the JVM's own output on the same pipe cannot split it. */
  synchronized void send(String message) {
    try {
      out.write(("\n@gulp-ant-javac:reply " + message + "\n").getBytes(StandardCharsets.UTF_8));
      out.flush();
    } catch (IOException gone) {
      // The thread that reads from this channel also notices that the other side has gone, and decides what to do.
    }
  }
}
