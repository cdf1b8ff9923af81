"""The places of a list that are more than a vertex. places.pxd says how arrays name them."""

cimport cython
from libc.math cimport INFINITY
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.base.memory cimport resize, zeroed
from pathoracle_cli.kernels.search.copies cimport Copies
from pathoracle_cli.kernels.search.entrances cimport Entrance
from pathoracle_cli.kernels.text.texts cimport Texts, texts_like


@cython.final
cdef class PlaceTable:
    """Read-only. Place k is called names[k], and costs[k] maps its vertices to their costs."""

    def __init__(self, Texts labels, Copies copies, list names, list costs):
        cdef i64 k, done = 0
        self.n, self.count, self.names = labels.n, len(names), names
        self.copies = copies
        self.texts = texts_like(labels, list(map(str, names))) if names else None
        self.first, self.least_cost = zeroed(self.count + 1, "q"), INFINITY
        self.entrances = <Entrance*>resize(NULL, (sum(map(len, costs)) + 1) * sizeof(Entrance))
        for k in range(self.count):
            for vertex, cost in costs[k].items():
                self.entrances[done] = Entrance(cost=cost, vertex=vertex)
                self.highest_cost = max(self.highest_cost, self.entrances[done].cost)
                if cost:
                    self.least_cost = min(self.least_cost, self.entrances[done].cost)
                done += 1
            self.first[k + 1] = done

    def __dealloc__(self):
        free(self.entrances)
