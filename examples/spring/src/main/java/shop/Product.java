package shop;

import lombok.Value;

@Value
public class Product {

  String name;
  int netCents;

  /** The price with tax. */
  public int getCents() {
    return (netCents * 120) / 100;
  }
}
