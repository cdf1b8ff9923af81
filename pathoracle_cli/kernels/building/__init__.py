"""The searches and contractions that make an oracle."""
