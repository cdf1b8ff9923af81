"""The sections of the paper's oracles."""
