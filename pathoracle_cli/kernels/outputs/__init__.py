"""From answers to text, arrays and Python objects."""
