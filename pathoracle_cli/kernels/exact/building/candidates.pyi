import numpy as np
from numpy.typing import NDArray

from pathoracle_cli.kernels.exact.building.remaining_graph import RemainingGraph
from pathoracle_cli.model.arrays import Ints, Mask

def movable_vertices(graph: RemainingGraph, degree_product: int) -> Ints: ...
def importance_of(graph: RemainingGraph, vertices: Ints) -> NDArray[np.float32]: ...
def independent_set(
    graph: RemainingGraph, candidates: Ints, importance: NDArray[np.float32]
) -> Mask: ...
