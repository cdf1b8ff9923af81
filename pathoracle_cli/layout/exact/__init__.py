"""The columns of the exact oracle."""
