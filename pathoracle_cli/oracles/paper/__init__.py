"""Elkin and Pettie's constructions, one to a file, over the `parts` that they share."""
