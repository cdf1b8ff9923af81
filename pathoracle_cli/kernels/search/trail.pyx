"""A path in the making, as runs of consecutive vertices.

Vertices are numbered along home paths, so a path of hundreds of hops is a few dozen runs, and
nothing here or in the printer needs to look at the vertices inside a run.
"""

cdef u64 ALL = ~(<u64>0)


cdef inline Run nth(Runs* runs, i64 i, bint backwards) noexcept nogil:
    cdef Run run = runs.runs[runs.count - 1 - i if backwards else i]
    return Run(run.last, run.first) if backwards else run


@cython.final
cdef class Trail:
    """A path under construction. A shortest path is put into `piece`, and `join` adds it to `path`.

    A piece starts at the vertex where the path ends.
    """

    def __init__(self, StoredGraph graph):
        self.graph, self.on_path = graph, zeroed(graph.n // 64 + 1, "Q")

    def __dealloc__(self):
        free(self.path.runs)
        free(self.piece.runs)

    cdef int begin(self) except -1 nogil:
        cdef i64 i
        if self.marked:
            for i in range(self.path.count):
                self.toggle(self.path.runs[i].first, self.path.runs[i].last)
        self.path.count = self.piece.count = self.marked = 0
        return 0

    cdef int add_vertex(self, i64 v) except -1 nogil:
        cdef Run* run
        if unlikely(v >= self.graph.n or self.piece.count > self.graph.n):
            fail(self.graph.out.head, b"is left by a path")
        if self.piece.count:
            run = &self.piece.runs[self.piece.count - 1]
            if (v == run.last + 1 and v > run.first) or (v == run.last - 1 and v < run.first):
                run.last = v
                return 0
        return append(&self.piece, v, v)

    cdef int join(self, bint backwards) except -1 nogil:
        cdef i64 i
        cdef Run run
        for i in range(self.piece.count):
            run = nth(&self.piece, i, backwards)
            if i == 0 and self.path.count:
                if run.first == run.last:
                    continue
                run.first += direction(run)
            append(&self.path, run.first, run.last)
        self.piece.count = 0
        return 0

    cdef int join_without_loops(self, bint backwards) except -1 nogil:
        """Join the piece at `junction`, which is the last of its vertices that is on the path."""
        cdef i64 i, shared = -1, first = -1
        cdef Run run
        self.marked = True
        if self.path.count:
            # A piece has no loop of its own, so all of it up to there can go.
            first = self.piece.count
            while first and shared < 0:
                first -= 1
                shared = self.last_on_path(nth(&self.piece, first, backwards))
            if shared < 0:
                fail(self.graph.out.head, b"has paths that do not meet")
            self.extend_from(shared, nth(&self.piece, first, backwards))
        for i in range(first + 1, self.piece.count):
            run = nth(&self.piece, i, backwards)
            append(&self.path, run.first, run.last)
            self.toggle(run.first, run.last)
        self.piece.count = 0
        return 0

    cdef int erase_loops(self) except -1 nogil:
        """Erase the loops of a path that was joined with its loops."""
        cdef i64 i, shared
        cdef Run run
        self.path, self.piece = self.piece, self.path
        self.path.count, self.marked = 0, True
        for i in range(self.piece.count):
            run = self.piece.runs[i]
            shared = self.last_on_path(run)
            if shared >= 0:
                self.extend_from(shared, run)
            else:
                append(&self.path, run.first, run.last)
                self.toggle(run.first, run.last)
        self.piece.count = 0
        return 0

    cdef inline int extend_from(self, i64 v, Run run) except -1 nogil:
        """Leave the path at v, along a run that has v too."""
        self.cut_back_to(v)
        if v != run.last:
            append(&self.path, v + direction(run), run.last)
            self.toggle(v + direction(run), run.last)
        return 0

    cdef inline int cut_back_to(self, i64 v) except -1 nogil:
        cdef Run* run
        while self.path.count:
            run = &self.path.runs[self.path.count - 1]
            if min(run.first, run.last) <= v <= max(run.first, run.last):
                if v != run.last:
                    self.toggle(v + direction(run[0]), run.last)
                run.last = self.junction = v
                self.junction_run = self.path.count - 1
                return 0
            self.toggle(run.first, run.last)
            self.path.count -= 1
        return fail(self.graph.out.head, b"has paths that do not meet")

    cdef inline int toggle(self, i64 a, i64 b) except -1 nogil:
        """Flip the marks of the vertices from a to b."""
        cdef i64 word, low = min(a, b), high = max(a, b)
        cdef u64 bits = ALL << (low & 63)
        for word in range(low >> 6, high >> 6):
            self.on_path[word] ^= bits
            bits = ALL
        self.on_path[high >> 6] ^= bits & (ALL >> (63 - (high & 63)))
        return 0

    cdef inline i64 last_on_path(self, Run run) except -2 nogil:
        """Return the marked vertex of the run that is nearest to the run's end, or -1."""
        cdef i64 word, low = min(run.first, run.last), high = max(run.first, run.last), found = -1
        cdef u64 bits, mask = ALL << (low & 63)
        for word in range(low >> 6, (high >> 6) + 1):
            if word == high >> 6:
                mask &= ALL >> (63 - (high & 63))
            bits, mask = self.on_path[word] & mask, ALL
            if bits:
                if run.last == low:
                    return 64 * word + lowest_bit(bits)
                found = 64 * word + 63 - leading_zeros(bits)
        return found

    cdef void reverse(self) noexcept nogil:
        cdef i64 i
        cdef Run run
        for i in range((self.path.count + 1) // 2):
            run = nth(&self.path, i, True)
            self.path.runs[self.path.count - 1 - i] = nth(&self.path, self.path.count - 1 - i, True)
            self.path.runs[i] = run

    cdef i64 hops(self) noexcept nogil:
        cdef i64 i, count = -1
        for i in range(self.path.count):
            count += size_of(self.path.runs[i])
        return count

    cdef double measure(self) except -1 nogil:
        """Return the path's length, added up edge by edge from the stored graph."""
        cdef Step step = first_step(&self.path)
        cdef double length = 0
        while take_step(&self.path, &step):
            length += self.graph.edge_weight(step.tail, step.head)
        return length
