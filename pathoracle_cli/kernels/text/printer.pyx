"""Answers pairs and prints their rows, as TSV or JSON Lines."""

cimport cython
from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from libc.math cimport INFINITY, isnan
from libc.stdio cimport snprintf
from libc.stdlib cimport free
from libc.string cimport memcpy, strlen

from pathoracle_cli.kernels.base.columns cimport Cells, at, foresee, need, raw
from pathoracle_cli.kernels.base.common cimport (
    PADDING, adds_exactly, i32, i64, prefetch, u8, u64, unlikely, write_decimal
)
from pathoracle_cli.kernels.base.memory cimport resize
from pathoracle_cli.kernels.querying.graph cimport StoredGraph, weight_of
from pathoracle_cli.kernels.querying.router cimport PATH, Detail, Request, Router
from pathoracle_cli.kernels.querying.trail cimport Run, Runs
from pathoracle_cli.kernels.text.labels cimport Labels

cdef enum:
    # Room for any number, or any fixed text of a row.
    SMALL_TEXT = 64
    # A label's place is asked for this many pairs ahead, and then its text.
    LATER = 4
    SOON = 2


@cython.final
cdef class Printer:
    """Collects rows in a buffer, which is used again after `clear`."""

    cdef Labels labels
    cdef Detail detail
    cdef double stretch
    cdef bint as_json
    cdef u8* buffer
    cdef i64 capacity
    cdef readonly i64 size

    def __init__(self, Labels labels, Detail detail, double stretch, bint as_json):
        self.labels, self.detail, self.stretch, self.as_json = labels, detail, stretch, as_json
        self.reserve(1)

    def __dealloc__(self):
        free(self.buffer)

    def view(self):
        """The rows so far. It is good until the next call of any other method."""
        return PyMemoryView_FromMemory(<char*>self.buffer, self.size, PyBUF_READ)

    def clear(self):
        self.size = 0

    def add_text(self, bytes text):
        cdef i64 size = len(text)
        memcpy(self.reserve(size), <char*>text, size)
        self.size += size

    def add_answers(self, Router router, const i32[::1] sources, const i32[::1] targets,
                    i64 start, i64 stop, i64 full):
        """Add the rows of the pairs from `start` on, and return where it stopped.

        That is at `stop`, or once the buffer has `full` bytes, or at a pair that has no answer.
        """
        with nogil:
            while start < stop and self.size < full and min(sources[start], targets[start]) >= 0:
                router.look_ahead(&sources[start], &targets[start], stop - start)
                if start + LATER < stop:
                    self.get_ready(sources[start + LATER], sources[start + SOON])
                    self.get_ready(targets[start + LATER], targets[start + SOON])
                router.answer(sources[start], targets[start], Request(self.detail, self.stretch))
                if isnan(router.distance):
                    break
                if self.as_json:
                    self.put_json(router, sources[start], targets[start])
                else:
                    self.put_tsv(router, sources[start], targets[start])
                start += 1
        return start

    def add_edges(self, StoredGraph graph, i64 start, i64 full):
        """Add the stored edges of the vertices from `start` on, and return where it stopped."""
        cdef i64 arc, v
        with nogil:
            while start < graph.n and self.size < full:
                for arc in range(at(graph.out.first, start), at(graph.out.first, start + 1)):
                    v = at(graph.out.head, arc)
                    if start < v or graph.directed:
                        self.put_field(start)
                        self.put_field(v)
                        self.put_number(weight_of(graph, arc) / graph.scale)
                        self.put(b"\n")
                start += 1
        return start

    cdef inline void get_ready(self, i64 later, i64 soon) noexcept nogil:
        foresee(self.labels.first_byte, later)
        if <u64>soon < self.labels.first_byte.ready:
            foresee(self.labels.text, raw(self.labels.first_byte, soon))

    cdef inline u8* reserve(self, i64 size) except NULL nogil:
        """Where to write up to `size` bytes, with padding after them."""
        size += self.size + PADDING
        if unlikely(size > self.capacity):
            self.buffer = <u8*>resize(self.buffer, 2 * size)
            self.capacity = 2 * size
        return self.buffer + self.size

    cdef inline int put(self, const char* text) except -1 nogil:
        memcpy(self.reserve(SMALL_TEXT), text, strlen(text))
        self.size += strlen(text)
        return 0

    cdef int put_number(self, double value) except -1 nogil:
        cdef u8* out = self.reserve(SMALL_TEXT)
        if 0 <= value and adds_exactly(value) and value == <i64>value:
            self.size += write_decimal(out, <i64>value)
        elif value == INFINITY:
            self.put(b"null" if self.as_json else b"inf")
        else:
            self.size += snprintf(<char*>out, SMALL_TEXT, b"%.15g", value)
        return 0

    cdef int put_tsv(self, Router router, i64 u, i64 v) except -1 nogil:
        self.put_field(u)
        self.put_field(v)
        self.put_number(router.distance)
        if self.detail == PATH:
            self.put(b"\t")
            self.put_path(&router.trail.path)
        return self.put(b"\n")

    cdef int put_field(self, i64 v) except -1 nogil:
        """A label and a tab. Outside a path its spaces are not escaped."""
        cdef i64 i = 0, length = 0, size = self.labels.size_of(v) - 1
        cdef const u8* text = self.labels.text.data + raw(self.labels.first_byte, v)
        cdef u8* out = self.reserve(size + 2)
        while i < size:
            if unlikely(text[i] == c"\\"):
                out[length] = c"\\"
                i, length = i + 1, length + (text[i + 1] != c" ")
            out[length] = text[i]
            i, length = i + 1, length + 1
        out[length] = c"\t"
        self.size += length + 1
        return 0

    cdef int put_path(self, Runs* path) except -1 nogil:
        """A run is one copy: from the labels' text if it goes up, from their mirror if down."""
        cdef Cells* first_byte = self.labels.first_byte
        cdef Cells* text = self.labels.text
        cdef const u8* mirror = self.labels.mirror
        cdef const u8* source
        cdef u8* out
        cdef i64 i, v, start, stop, done
        cdef Run run
        if mirror:
            for i in range(path.count):
                run = path.runs[i]
                start = at(first_byte, run.first)
                source = mirror + text.length - start if run.first > run.last else text.data + start
                prefetch(source)
                prefetch(source + 64)
        for i in range(path.count):
            run = path.runs[i]
            if not mirror and run.first > run.last:
                for v in range(run.first, run.last - 1, -1):
                    done = self.labels.size_of(v)
                    memcpy(self.reserve(done), text.data + raw(first_byte, v), done)
                    self.size += done
                continue
            start = at(first_byte, min(run.first, run.last))
            stop = at(first_byte, max(run.first, run.last) + 1)
            need(text, start, stop)
            source = text.data + start if run.first <= run.last else mirror + text.length - stop
            out, done = self.reserve(stop - start), 0
            # Copies of a fixed size are inlined. What they write past the end is overwritten.
            while done < stop - start:
                memcpy(out + done, source + done, PADDING)
                done += PADDING
            self.size += stop - start
        self.size -= path.count > 0
        return 0

    cdef int put_json(self, Router router, i64 u, i64 v) except -1 nogil:
        cdef i64 i
        cdef Run run
        self.put(b'{"source": ')
        self.put_string(u)
        self.put(b', "target": ')
        self.put_string(v)
        self.put(b', "distance": ')
        self.put_number(router.distance)
        if self.detail == PATH and router.trail.path.count:
            self.put(b', "path": [')
            for i in range(router.trail.path.count):
                run = router.trail.path.runs[i]
                while True:
                    self.put_string(run.first)
                    self.put(b", ")
                    if run.first == run.last:
                        break
                    run.first += 1 if run.first < run.last else -1
            self.size -= 2
            self.put(b"]")
        else:
            self.put(b', "path": null')
        self.put(b', "lower_bound": ')
        self.put_number(router.lower_bound)
        return self.put(b"}\n")

    cdef int put_string(self, i64 v) except -1 nogil:
        cdef i64 i, length = 1, size = self.labels.size_of(v)
        cdef u8* out = self.reserve(7 * size + 8)
        # The plain label waits behind the most that its escaped form can take.
        cdef u8* label = out + 6 * size + 8
        out[0] = c'"'
        for i in range(self.labels.unescape(v, label)):
            if label[i] < 32 or label[i] == 127:
                length += snprintf(<char*>out + length, 7, b"\\u%04x", label[i])
                continue
            if label[i] in b'"\\':
                out[length], length = c"\\", length + 1
            out[length], length = label[i], length + 1
        out[length] = c'"'
        self.size += length + 1
        return 0
