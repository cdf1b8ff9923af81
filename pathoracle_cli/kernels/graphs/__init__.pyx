"""Loops over a graph in NumPy's arrays, which a build and `verify` need."""

include "adjacency.pyx"
include "components.pyx"
include "home_paths.pyx"
include "lightest.pyx"
include "linking.pyx"
include "walks.pyx"
