package shop;

import java.util.List;
import java.util.stream.Stream;
import lombok.RequiredArgsConstructor;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequiredArgsConstructor
public class OfferController {

  private final OfferMapper mapper;

  @GetMapping("/api/offers")
  public List<Offer> offers() {
    return Stream.of(new Product("Coffee", 500), new Product("Tea", 300)).map(mapper::toOffer).toList();
  }
}
