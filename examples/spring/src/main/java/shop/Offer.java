package shop;

/** A product as the page sees it. */
public record Offer(String name, int cents) {}
