package dev.perennial.internal.policy;

/** The price of a fetch in each collection, each of which has a budget of its own. */
public interface CollectionPrices {
    FetchPrice priceOf(int collection);
}
