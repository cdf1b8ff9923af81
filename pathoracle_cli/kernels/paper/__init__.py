"""Elkin and Pettie's oracles: their stored levels here, and the folders `building` and `rules`."""
