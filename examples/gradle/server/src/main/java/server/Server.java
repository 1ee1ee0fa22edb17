package server;

import com.sun.net.httpserver.HttpServer;
import greetings.Greetings;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;

public class Server {

  private interface Body {
    byte[] read() throws IOException;
  }

  public static void main(String[] args) throws IOException {
    int port = Integer.parseInt(System.getenv().getOrDefault("SERVER_PORT", "8080"));
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", port), 0);
    serve(server, "/", "text/html", () -> resource("/static/index.html"));
    serve(server, "/version", "text/plain", () -> resource("/version.txt"));
    serve(server, "/greeting", "text/plain", () -> Greetings.to("world").getBytes(StandardCharsets.UTF_8));
    server.start();
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream input = Server.class.getResourceAsStream(name)) {
      return input.readAllBytes();
    }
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
