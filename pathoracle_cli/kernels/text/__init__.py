"""From text to numbers and vertices, and from answers to text."""
