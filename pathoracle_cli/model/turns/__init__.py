"""Turns a network with rules into a plain directed graph, all of whose paths obey them."""
