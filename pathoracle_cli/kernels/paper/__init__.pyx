"""Elkin and Pettie's oracles: their stored levels, and in `rules/` the ways to answer from them."""

include "levels.pyx"
include "level_paths.pyx"
include "audit.pyx"
include "guide.pyx"
include "rules/best_route.pyx"
include "rules/climb.pyx"
include "rules/listed_pairs.pyx"
