"""Prints answers as rows with tabs between their fields."""

cimport cython

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.outputs.buffer cimport put, put_field, put_number, put_runs, put_text
from pathoracle_cli.kernels.outputs.text_sink cimport RowSink
from pathoracle_cli.kernels.search.batch cimport Answer
from pathoracle_cli.kernels.search.kept cimport KeptColumn
from pathoracle_cli.kernels.search.places cimport PlaceTable
from pathoracle_cli.kernels.search.trail cimport Runs


@cython.final
cdef class TsvSink(RowSink):
    cdef int take(self, Answer* answer) except -1 nogil:
        cdef i64 i
        self.put_place(self.source_table, answer.source)
        self.put_place(self.target_table, answer.target)
        put_number(&self.out, answer.distance, self.scale)
        if self.shows_path:
            self.put_path(answer.path)
        for i in range(self.sum_count):
            self.put_sum(<KeptColumn>self.sums[i], answer.path)
        for i in range(self.list_count):
            self.put_list(<KeptColumn>self.lists[i], answer.path)
        put(&self.out, b"\n")
        self.size = self.out.size
        return 0

    cdef inline int put_place(self, PlaceTable table, i64 place) except -1 nogil:
        if place < self.labels.n:
            return put_field(&self.out, self.labels, place)
        return put_field(&self.out, table.texts, place - self.labels.n)

    cdef inline int put_path(self, Runs* path) except -1 nogil:
        put(&self.out, b"\t")
        put_runs(&self.out, self.labels, path)
        if path.count:
            self.out.size -= 1      # the space after the last label
        return 0

    cdef int put_sum(self, KeptColumn column, Runs* path) except -1 nogil:
        put(&self.out, b"\t")
        return put_number(&self.out, column.total(path), column.scale)

    cdef int put_list(self, KeptColumn column, Runs* path) except -1 nogil:
        cdef i64 i
        put(&self.out, b"\t")
        column.list_codes(path, &self.codes)
        for i in range(self.codes.count):
            put_text(&self.out, column.values, self.codes.items[i])
        if self.codes.count:
            self.out.size -= 1      # the space after the last value
        return 0
