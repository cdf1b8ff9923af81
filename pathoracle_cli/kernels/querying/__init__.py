"""What a query reads and how it walks. `rules` has the ways to answer a pair."""
