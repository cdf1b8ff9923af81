import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.arrays import Adjacency

_Ints = NDArray[np.int32]
_Reals = NDArray[np.float64]

def link(
    n: int, tails: _Ints, heads: _Ints, weights: _Reals, directed: bool
) -> tuple[_Ints, _Ints, _Reals, int, int]: ...
def find_arcs(graph: Adjacency, tails: _Ints, heads: _Ints, weights: _Reals) -> _Ints: ...
def gather(graph: Adjacency, seeds: _Ints, within: _Ints, size: int) -> tuple[_Ints, _Ints]: ...
def longest_chains(graph: Adjacency) -> _Ints: ...
