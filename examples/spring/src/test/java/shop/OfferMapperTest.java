package shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class OfferMapperTest {

  @Test
  void offersIncludeTax() {
    assertEquals(new Offer("Tea", 360), new OfferMapperImpl().toOffer(new Product("Tea", 300)));
  }
}
