"""Makes another graph of one that has been read: closes edges, or weighs them anew."""
