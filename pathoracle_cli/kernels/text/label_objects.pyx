"""Labels as Python sees them. Each becomes an object once, and a path copies runs of those."""

cimport cython
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.ref cimport Py_INCREF, PyObject
from libc.stdlib cimport free

from pathoracle_cli.kernels.base.columns cimport fail, raw
from pathoracle_cli.kernels.base.common cimport i32, i64, plain_number, prefetch, u64
from pathoracle_cli.kernels.base.memory cimport zeroed
from pathoracle_cli.kernels.search.router cimport PATH, Request, Router
from pathoracle_cli.kernels.search.trail cimport Run, Runs, append, direction, size_of
from pathoracle_cli.kernels.text.labels cimport UNKNOWN, Labels
from pathoracle_cli.kernels.text.texts cimport stored_size

from pathoracle_cli.label_text import label_text

cdef enum:
    # So many neighbouring labels become objects together, and so lie together in memory.
    BLOCK = 64
    # How many runs ahead a flat array asks for its numbers.
    RUNS_AHEAD = 8


@cython.final
cdef class LabelObjects:
    """With `integers` the labels are ints, and else strs."""

    cdef Labels labels
    cdef bint integers
    cdef u64[::1] addresses
    cdef list blocks
    cdef i64[::1] numbers
    cdef object numbers_fit

    def __init__(self, Labels labels, bint integers):
        self.labels, self.integers = labels, integers
        self.addresses, self.blocks = zeroed(labels.n, "Q"), []

    cpdef i64 vertex(self, label) except -1:
        """Negative if there is none. 1.0 is the vertex "1.0" if there is one, and else "1"."""
        cdef int overflow = 0
        cdef i64 number
        if type(label) is int:
            number = PyLong_AsLongLongAndOverflow(label, &overflow)
            if not overflow:
                return self.labels.find_number(number)
        found = self.labels.find(str(label))
        if found is None and not isinstance(label, str):
            found = self.labels.find(label_text(label))
        return UNKNOWN if found is None else found

    def find_all(self, list labels, i32[::1] out):
        cdef i64 i
        for i in range(out.shape[0]):
            out[i] = self.vertex(labels[i])

    cpdef name(self, i64 v):
        if not self.addresses[v]:
            self.make_block(v - v % BLOCK)
        return <object><PyObject*>self.addresses[v]

    def path(self, Router router, i64 u, i64 v, double stretch):
        """Answer one pair, and return the labels of its path."""
        cdef Runs* path = &router.trail.path
        cdef i64 i, j, done = 0
        cdef Run run
        with nogil:
            router.answer(u, v, Request(PATH, stretch))
        for i in range(path.count):
            prefetch(&self.addresses[path.runs[i].first])
        for i in range(path.count):
            run = path.runs[i]
            self.make_run(run)
            prefetch(<void*>self.addresses[run.first])
            prefetch(<void*>self.addresses[run.last])
            done += size_of(run)
        labels, done = PyList_New(done), 0
        for i in range(path.count):
            run = path.runs[i]
            for j in range(size_of(run)):
                label = <object><PyObject*>self.addresses[run.first + j * direction(run)]
                Py_INCREF(label)
                PyList_SET_ITEM(labels, done + j, label)
            done += size_of(run)
        return labels

    def are_numbers(self):
        """Whether all fit an array of 64-bit integers."""
        if self.numbers_fit is None:
            self.numbers_fit = self.integers and self.parse_numbers()
        return self.numbers_fit

    def spell(self, const i32[::1] vertices, out):
        """Into an array of integers if `are_numbers`, and else of objects."""
        cdef i64[::1] numbers = out if self.are_numbers() else None
        cdef object[::1] objects = None if self.are_numbers() else out
        cdef i64 i
        for i in range(vertices.shape[0]):
            if objects is None:
                numbers[i] = self.numbers[vertices[i]]
            else:
                objects[i] = self.name(vertices[i])

    cdef inline int make_run(self, Run run) except -1:
        cdef i64 block, low = min(run.first, run.last), high = max(run.first, run.last)
        for block in range(low // BLOCK, high // BLOCK + 1):
            if not self.addresses[max(block * BLOCK, low)]:
                self.make_block(block * BLOCK)
        return 0

    cdef make_block(self, i64 start):
        block = self.labels.text_of(range(start, min(start + BLOCK, self.labels.n)))
        if self.integers:
            block = [self.as_integer(text) for text in block]
        self.blocks.append(block)
        for v, label in enumerate(block, start):
            self.addresses[v] = <u64><PyObject*>label

    cdef as_integer(self, str text):
        try:
            return int(text)
        except ValueError:
            fail(self.labels.text, b"has a label that is not the number that it should be")

    cdef parse_numbers(self):
        cdef i64[::1] numbers = zeroed(self.labels.n, "q")
        cdef i64 v, size
        for v in range(self.labels.n):
            size = stored_size(self.labels, v) - 1
            numbers[v] = plain_number(self.labels.text.data + raw(self.labels.first_byte, v), size)
            if numbers[v] < 0:
                number = self.as_integer(self.labels.text_of([v])[0])
                if not -0x8000000000000000 <= number <= 0x7FFFFFFFFFFFFFFF:
                    return False
                numbers[v] = number
        # Other threads may be reading the first of these to be made.
        if self.numbers_fit is None:
            self.numbers, self.numbers_fit = numbers, True
        return True


@cython.final
cdef class PathList:
    """Many paths as their runs, until it is known how long an array they take."""

    cdef Runs runs
    cdef readonly i64 size

    def __dealloc__(self):
        free(self.runs.runs)

    def add(self, Router router, const i32[::1] sources, const i32[::1] targets, double stretch,
            double[::1] distances, i64[::1] ends):
        cdef Runs* path = &router.trail.path
        cdef i64 i, j, count = sources.shape[0]
        with nogil:
            for i in range(count):
                router.look_ahead(&sources[i], &targets[i], count - i)
                router.answer(sources[i], targets[i], Request(PATH, stretch))
                for j in range(path.count):
                    append(&self.runs, path.runs[j].first, path.runs[j].last)
                    self.size += size_of(path.runs[j])
                distances[i], ends[i] = router.distance, self.size

    def spell(self, LabelObjects names, out):
        """As `LabelObjects.spell`."""
        cdef object[::1] objects
        cdef i64 i, j, done = 0
        cdef Run run
        if names.are_numbers():
            return self.spell_numbers(names.numbers, out)
        objects = out
        for i in range(self.runs.count):
            run = self.runs.runs[i]
            for j in range(size_of(run)):
                objects[done + j] = names.name(run.first + j * direction(run))
            done += size_of(run)

    cdef spell_numbers(self, const i64[::1] numbers, i64[::1] out):
        cdef i64 i, j, done = 0
        cdef Run run
        with nogil:
            for i in range(self.runs.count):
                run = self.runs.runs[min(i + RUNS_AHEAD, self.runs.count - 1)]
                prefetch(&numbers[run.first])
                prefetch(&numbers[run.last])
                run = self.runs.runs[i]
                if run.first <= run.last:
                    for j in range(size_of(run)):
                        out[done + j] = numbers[run.first + j]
                else:
                    for j in range(size_of(run)):
                        out[done + j] = numbers[run.first - j]
                done += size_of(run)
