"""The one source of distances for the search, whether they count hops or lengths, one way or both."""
