package app;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

public class Server {

  private interface Body {
    byte[] read() throws IOException;
  }

  public static void main(String[] args) throws IOException {
    int port = args.length > 0 ? Integer.parseInt(args[0]) : 8080;
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", port), 0);
    serve(server, "/", "text/html", () -> Files.readAllBytes(Path.of("build/public/index.html")));
    serve(server, "/app.js", "text/javascript", () -> Files.readAllBytes(Path.of("build/public/app.js")));
    serve(server, "/api/greeting", "text/plain", () -> Greeting.TEXT.getBytes(StandardCharsets.UTF_8));
    server.start();
    System.out.println("Listening on http://127.0.0.1:" + server.getAddress().getPort());
  }

  private static void serve(HttpServer server, String path, String type, Body body) {
    server.createContext(path, exchange -> {
      try (exchange) {
        byte[] bytes = body.read();
        exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
        exchange.sendResponseHeaders(200, bytes.length);
        exchange.getResponseBody().write(bytes);
      }
    });
  }
}
