"""Prints answers as JSON Lines."""

cimport cython
from libc.math cimport isfinite
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.common cimport i64
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.outputs.buffer cimport put, put_number, put_runs, put_string
from pathoracle_cli.kernels.outputs.text_sink cimport RowSink
from pathoracle_cli.kernels.search.batch cimport Answer
from pathoracle_cli.kernels.search.kept cimport KeptColumn
from pathoracle_cli.kernels.search.places cimport PlaceTable
from pathoracle_cli.kernels.search.trail cimport Run, Runs, direction, size_of


@cython.final
cdef class JsonlSink(RowSink):
    """`keys` has what an object has before the value of each sum, and then of each list.

    Each string is written with a comma and a space after it, which the end of a list takes back.
    """

    cdef list key_texts
    cdef const char** keys

    def __init__(self, fields, list keys):
        cdef bytes key
        super().__init__(fields)
        self.key_texts = keys
        self.keys = <const char**>resize(NULL, (len(keys) + 1) * sizeof(char*))
        for i, key in enumerate(keys):
            self.keys[i] = key

    def __dealloc__(self):
        free(self.keys)

    cdef int take(self, Answer* answer) except -1 nogil:
        put(&self.out, b'{"source": ')
        self.put_place(self.source_table, answer.source)
        put(&self.out, b'"target": ')
        self.put_place(self.target_table, answer.target)
        put(&self.out, b'"distance": ')
        self.put_value(answer.distance, self.scale)
        put(&self.out, b', "path": ')
        self.put_path(answer.path)
        put(&self.out, b', "lower_bound": ')
        self.put_value(answer.lower_bound, self.scale)
        if self.sum_count:
            self.put_sums(answer.path)
        if self.list_count:
            self.put_lists(answer.path)
        put(&self.out, b"}\n")
        self.size = self.out.size
        return 0

    cdef inline int put_place(self, PlaceTable table, i64 place) except -1 nogil:
        if place < self.labels.n:
            return put_string(&self.out, self.labels, place)
        return put_string(&self.out, table.texts, place - self.labels.n)

    cdef inline int put_value(self, double value, double scale) except -1 nogil:
        return put_number(&self.out, value, scale) if isfinite(value) else put(&self.out, b"null")

    cdef inline int close(self, const char* bracket) except -1 nogil:
        """After one item or more."""
        self.out.size -= 2
        return put(&self.out, bracket)

    cdef int put_path(self, Runs* path) except -1 nogil:
        cdef i64 i, j
        cdef Run run
        if not (self.shows_path and path.count):
            return put(&self.out, b"null")
        put(&self.out, b"[")
        if self.labels.json is not None:
            put_runs(&self.out, self.labels.json, path)
        else:
            for i in range(path.count):
                run = path.runs[i]
                for j in range(size_of(run)):
                    put_string(&self.out, self.labels, run.first + j * direction(run))
        return self.close(b"]")

    cdef int put_sums(self, Runs* path) except -1 nogil:
        cdef i64 i
        put(&self.out, b', "sum": {')
        for i in range(self.sum_count):
            put(&self.out, self.keys[i])
            self.put_value((<KeptColumn>self.sums[i]).total(path), (<KeptColumn>self.sums[i]).scale)
            put(&self.out, b", ")
        return self.close(b"}")

    cdef int put_lists(self, Runs* path) except -1 nogil:
        cdef i64 i
        put(&self.out, b', "along": {')
        for i in range(self.list_count):
            put(&self.out, self.keys[self.sum_count + i])
            self.put_list(<KeptColumn>self.lists[i], path)
            put(&self.out, b", ")
        return self.close(b"}")

    cdef int put_list(self, KeptColumn column, Runs* path) except -1 nogil:
        cdef i64 i
        if not path.count:
            return put(&self.out, b"null")
        column.list_codes(path, &self.codes)
        if not self.codes.count:
            return put(&self.out, b"[]")
        put(&self.out, b"[")
        for i in range(self.codes.count):
            put_string(&self.out, column.values, self.codes.items[i])
        return self.close(b"]")
