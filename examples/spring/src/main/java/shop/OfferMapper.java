package shop;

import org.mapstruct.Mapper;

@Mapper(componentModel = "spring")
public interface OfferMapper {
  Offer toOffer(Product product);
}
