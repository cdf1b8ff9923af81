"""The columns of the paper's oracles."""
