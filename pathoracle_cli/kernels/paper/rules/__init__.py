"""A module for each rule by which the paper's oracles answer."""
