"""From text to numbers and vertices, and the texts that an index stores."""
