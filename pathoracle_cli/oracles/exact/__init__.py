"""The exact oracle: a contraction, and a file for each top metric."""
