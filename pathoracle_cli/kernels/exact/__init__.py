"""The exact oracle: its stored hierarchy here, and the folders `building` and `rules`."""
