"""Answers pairs and prints their rows, as TSV or JSON Lines; and prints matrices and edges."""

cimport cython
from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from cpython.ref cimport PyObject
from libc.math cimport isfinite, isnan
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.columns cimport at
from pathoracle_cli.kernels.base.common cimport i32, i64
from pathoracle_cli.kernels.base.lists cimport List
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.outputs.buffer cimport (
    TextBuffer, prefetch_label, put, put_bytes, put_field, put_number, put_runs, put_string, put_text,
    reserve
)
from pathoracle_cli.kernels.search.graph cimport StoredGraph, weight_of
from pathoracle_cli.kernels.search.kept cimport KeptColumn
from pathoracle_cli.kernels.search.router cimport PATH, Request, Router
from pathoracle_cli.kernels.search.trail cimport Run, Runs, direction, size_of
from pathoracle_cli.kernels.text.labels cimport UNKNOWN
from pathoracle_cli.kernels.text.texts cimport Texts

cdef enum:
    # A label's place is asked for this many pairs ahead, and then its text.
    LATER = 4
    SOON = 2


@cython.final
cdef class Printer:
    """Collects rows in a buffer, which is used again after `clear`."""

    cdef Texts labels
    cdef Request request
    cdef bint as_json, shows_path
    cdef tuple extras
    cdef PyObject** kept        # the columns to sum, then those to list
    cdef i64 sums, lists
    cdef List codes
    cdef TextBuffer out

    def __init__(self, Texts labels, style):
        self.labels, self.as_json, self.shows_path = labels, style.as_json, style.detail == PATH
        self.sums, self.lists = len(style.sums), len(style.lists)
        self.extras = style.sums + style.lists
        self.request = Request(PATH if self.extras else style.detail, style.stretch)
        self.kept = <PyObject**>resize(NULL, (len(self.extras) + 1) * sizeof(PyObject*))
        for i, column in enumerate(self.extras):
            self.kept[i] = <PyObject*><KeptColumn?>column
        reserve(&self.out, 1)

    def __dealloc__(self):
        free(self.out.data)
        free(self.codes.items)
        free(self.kept)

    @property
    def size(self):
        return self.out.size

    def view(self):
        """The rows so far. It is good until the next call of any other method."""
        return PyMemoryView_FromMemory(<char*>self.out.data, self.out.size, PyBUF_READ)

    def clear(self):
        self.out.size = 0

    def add_text(self, bytes text):
        put_bytes(&self.out, <char*>text, len(text))

    def add_answers(self, Router router, const i32[::1] sources, const i32[::1] targets,
                    const double[::1] known, i64 start, i64 stop, i64 full):
        """Add the rows of the pairs from `start` on, and return where it stopped.

        That is at `stop`, or once the buffer has `full` bytes, or at a pair that has no answer.
        A source that is still UNKNOWN is a comment's, and has no row.
        With `known` distances, which are exact, the router is asked only for paths.
        """
        cdef bint is_known = known is not None, asks = not is_known or self.request.detail == PATH
        with nogil:
            while start < stop and self.out.size < full:
                if sources[start] == UNKNOWN:
                    start += 1
                    continue
                if min(sources[start], targets[start]) < 0:
                    break
                if start + LATER < stop:
                    prefetch_label(self.labels, sources[start + LATER], sources[start + SOON])
                    prefetch_label(self.labels, targets[start + LATER], targets[start + SOON])
                if asks:
                    router.look_ahead(&sources[start], &targets[start], stop - start)
                    router.answer(sources[start], targets[start], self.request)
                if is_known:
                    router.distance = router.lower_bound = known[start]
                if isnan(router.distance):
                    break
                if self.as_json:
                    self.put_json(router, sources[start], targets[start])
                else:
                    self.put_tsv(router, sources[start], targets[start])
                start += 1
        return start

    def add_cells(self, const double[::1] cells, double scale):
        """The rest of a matrix's row."""
        cdef i64 i
        with nogil:
            for i in range(cells.shape[0]):
                put(&self.out, b"\t")
                put_number(&self.out, cells[i], scale)
            put(&self.out, b"\n")

    def add_edges(self, StoredGraph graph, i64 start, i64 full):
        """Add the stored edges of the vertices from `start` on, and return where it stopped."""
        cdef i64 arc, v
        with nogil:
            while start < graph.n and self.out.size < full:
                for arc in range(at(graph.out.first, start), at(graph.out.first, start + 1)):
                    v = at(graph.out.head, arc)
                    if start < v or graph.directed:
                        put_field(&self.out, self.labels, start)
                        put_field(&self.out, self.labels, v)
                        put_number(&self.out, weight_of(graph, arc) / graph.scale, graph.scale)
                        put(&self.out, b"\n")
                start += 1
        return start

    cdef int put_tsv(self, Router router, i64 u, i64 v) except -1 nogil:
        cdef TextBuffer* out = &self.out
        cdef Runs* path = &router.trail.path
        cdef i64 i, j
        put_field(out, self.labels, u)
        put_field(out, self.labels, v)
        put_number(out, router.distance, router.graph.scale)
        if self.shows_path:
            put(out, b"\t")
            put_runs(out, self.labels, path)
            out.size -= path.count > 0
        for i in range(self.sums):
            put(out, b"\t")
            put_number(
                out, (<KeptColumn>self.kept[i]).total(path), (<KeptColumn>self.kept[i]).scale
            )
        for i in range(self.sums, self.sums + self.lists):
            put(out, b"\t")
            (<KeptColumn>self.kept[i]).list_codes(path, &self.codes)
            for j in range(self.codes.count):
                put_text(out, (<KeptColumn>self.kept[i]).values, self.codes.items[j])
            out.size -= self.codes.count > 0
        return put(out, b"\n")

    cdef int put_json(self, Router router, i64 u, i64 v) except -1 nogil:
        cdef TextBuffer* out = &self.out
        put(out, b'{"source": ')
        put_string(out, self.labels, u)
        put(out, b'"target": ')
        put_string(out, self.labels, v)
        put(out, b'"distance": ')
        self.put_json_number(router.distance, router.graph.scale)
        put(out, b', "path": ')
        self.put_json_path(&router.trail.path)
        put(out, b', "lower_bound": ')
        self.put_json_number(router.lower_bound, router.graph.scale)
        if self.sums:
            self.put_json_extras(b', "sum": {', 0, self.sums, &router.trail.path)
        if self.lists:
            self.put_json_extras(b', "along": {', self.sums, self.lists, &router.trail.path)
        return put(out, b"}\n")

    cdef inline int put_json_number(self, double value, double scale) except -1 nogil:
        return put_number(&self.out, value, scale) if isfinite(value) else put(&self.out, b"null")

    cdef int put_json_path(self, Runs* path) except -1 nogil:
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
        self.out.size -= 2
        return put(&self.out, b"]")

    cdef int put_json_extras(
        self, const char* opening, i64 first, i64 count, Runs* path
    ) except -1 nogil:
        cdef i64 i, j
        put(&self.out, opening)
        for i in range(first, first + count):
            put(&self.out, (<KeptColumn>self.kept[i]).json_key)
            if i < self.sums or not path.count:
                self.put_json_number(
                    (<KeptColumn>self.kept[i]).total(path), (<KeptColumn>self.kept[i]).scale
                )
            else:
                put(&self.out, b"[")
                (<KeptColumn>self.kept[i]).list_codes(path, &self.codes)
                for j in range(self.codes.count):
                    put_string(&self.out, (<KeptColumn>self.kept[i]).values, self.codes.items[j])
                self.out.size -= 2 if self.codes.count else 0
                put(&self.out, b"]")
            put(&self.out, b", ")
        self.out.size -= 2
        return put(&self.out, b"}")
