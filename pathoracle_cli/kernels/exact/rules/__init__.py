"""A module for each rule by which the exact oracle answers."""
