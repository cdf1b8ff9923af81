"""Prints the edges that an index holds."""

cimport cython

from pathoracle_cli.kernels.base.columns cimport at
from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.outputs.buffer cimport put, put_field, put_number
from pathoracle_cli.kernels.outputs.text_sink cimport TextSink
from pathoracle_cli.kernels.search.graph cimport StoredGraph, weight_of


@cython.final
cdef class EdgeSink(TextSink):
    def add_edges(self, StoredGraph graph, i64 start, i64 full):
        """Those of the vertices from `start` on, until it has `full` bytes. Returns the next."""
        cdef i64 arc, v, u = start
        with nogil:
            while u < graph.n and self.out.size < full:
                for arc in range(at(graph.out.first, u), at(graph.out.first, u + 1)):
                    v = at(graph.out.head, arc)
                    if u < v or graph.directed:
                        put_field(&self.out, self.labels, u)
                        put_field(&self.out, self.labels, v)
                        put_number(&self.out, weight_of(graph, arc) / graph.scale, self.scale)
                        put(&self.out, b"\n")
                u += 1
        self.size = self.out.size
        return u
