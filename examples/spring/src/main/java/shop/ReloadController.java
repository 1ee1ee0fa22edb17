package shop;

import java.io.IOException;
import lombok.RequiredArgsConstructor;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Profile;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells web/reload.ts when the application has restarted, or the page has changed. */
@Profile("dev")
@RestController
@RequiredArgsConstructor
public class ReloadController {

  private final ApplicationContext context;

  @GetMapping("/dev/version")
  public String version() throws IOException {
    long version = context.getStartupDate();
    for (var file : context.getResources("classpath:static/**")) version = Math.max(version, file.lastModified());
    return Long.toString(version);
  }
}
