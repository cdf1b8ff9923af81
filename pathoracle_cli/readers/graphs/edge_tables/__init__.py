"""Tables of edges, in a file or a frame: which column is which, and the edges that they give."""
