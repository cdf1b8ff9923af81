"""A column of `--keep`: its values along a path, and their sum."""

PYTHON_TYPES = {"integer": int, "number": float, "text": str}


@cython.final
cdef class KeptColumn:
    """A kept column, whose sections' names start with `name`. Read-only, and shared by threads."""

    def __init__(self, StoredGraph graph, about, columns, str name):
        self.graph, self.about, self.scale = graph, about, about.scale
        self.values = Texts(columns[name + "text"], columns[name + "first_byte"])
        self.code = bind_whole(columns, name + "code", self.values.n)
        self.is_by_darts = "graph.dart" in columns
        if self.is_by_darts:
            self.dart = bind_whole(columns, "graph.dart", self.code.length)
        if (self.dart if self.is_by_darts else self.code).length != graph.out.head.length:
            fail(self.code, b"does not fit the number of arcs")
        self.is_numeric, self.is_signed = about.no_number is None, name + "negative" in columns
        if self.is_numeric:
            self.size = bind_numbers(columns, name + "size")
            largest = columns[name + "size"].maximum
            self.rounding = rounding_of(about.exact_sums, self.scale, largest)
        if self.is_signed:
            self.negative = bind_whole(columns, name + "negative")

    def add_prefixes(self):
        """Compute prefix sums, if they are exact, so that the sum along a run is a subtraction."""
        cdef i64 v, arc, head, n = self.graph.n
        if not (self.is_numeric and self.about.exact_sums):
            return
        cdef u8[::1] memory = prefer_large_pages(
            zeroed((n + 1) * sizeof(Prefix) + 8 * self.graph.out.head.length, "B")
        )
        cdef Prefix* prefixes = <Prefix*>&memory[0]
        cdef double* of_arc = <double*>(prefixes + n + 1)
        for v in range(n):
            for arc in range(at(self.graph.out.first, v), at(self.graph.out.first, v + 1)):
                head = at(self.graph.out.head, arc)
                of_arc[arc] = self.number(self.code_of(arc))
                if head == v + 1:
                    prefixes[head].up = of_arc[arc]
                elif head == v - 1:
                    prefixes[v].down = of_arc[arc]
        for v in range(n):
            prefixes[v + 1].up += prefixes[v].up
            prefixes[v + 1].down += prefixes[v].down
        if not self.has_prefixes:
            self.memory, self.prefixes, self.of_arc = memory, prefixes, of_arc
            self.has_prefixes = True

    cdef list values_along(self, const FullRoute* route):
        cdef List codes = List(NULL, 0, 0)
        try:
            self.list_codes(route, &codes)
            return self.python_values([codes.items[i] for i in range(codes.count)])
        finally:
            free(codes.items)

    def python_values(self, codes):
        """Return the values with these codes, as numbers if the column has only plain numbers."""
        texts = self.values.text_of(codes)
        try:
            return list(map(PYTHON_TYPES[self.about.kind], texts))
        except ValueError:
            fail(self.values.text, b"has a value that is not the number that it should be")

    cdef inline i64 code_of(self, i64 arc) except -1 nogil:
        return at(self.code, at(self.dart, arc) if self.is_by_darts else arc)

    cdef inline double number(self, i64 code) except? -1 nogil:
        cdef double size = number_at(self.size, code)
        return -size if self.is_signed and at(self.negative, code) else size

    cdef inline double share(self, Part part) except? -1 nogil:
        if part.dart == NO_DART:
            return 0
        return share_of(self.number(at(self.code, part.dart)), part, self.rounding)

    cdef double total(self, const FullRoute* route) except? -1 nogil:
        cdef Step step = first_step(route.path)
        cdef double total = 0
        if not exists(route):
            return INFINITY
        if self.has_prefixes:
            total = self.total_by_runs(route.path)
        else:
            while take_step(route.path, &step):
                total += self.number(self.code_of(self.graph.find_arc(step.tail, step.head)))
        return (self.share(route.first) + total + self.share(route.last)) / self.scale

    cdef double total_by_runs(self, Runs* path) except? -1 nogil:
        """Return the sum along a path. It goes in stages, so that the waits for memory overlap."""
        cdef i64 i, arc
        cdef double total = 0
        cdef Prefix* first
        cdef Prefix* last
        for i in range(path.count):
            prefetch_at(self.graph.out.first, path.runs[i].last)
            prefetch(self.prefixes + path.runs[i].first)
            prefetch(self.prefixes + path.runs[i].last)
        for i in range(path.count):
            arc = at(self.graph.out.first, path.runs[i].last)
            prefetch_at(self.graph.out.head, arc)
            prefetch(self.of_arc + arc)
        for i in range(path.count):
            first, last = self.prefixes + path.runs[i].first, self.prefixes + path.runs[i].last
            total += last.up - first.up if last >= first else first.down - last.down
            if i:
                total += self.of_arc[self.graph.find_arc(path.runs[i - 1].last, path.runs[i].first)]
        return total

    cdef int list_codes(self, const FullRoute* route, List* codes) except -1 nogil:
        """List the code of the value of each edge of a route. A part of an edge counts as one."""
        cdef Step step = first_step(route.path)
        codes.count = 0
        if route.first.dart != NO_DART:
            add(codes, at(self.code, route.first.dart))
        while take_step(route.path, &step):
            add(codes, self.code_of(self.graph.find_arc(step.tail, step.head)))
        if route.last.dart != NO_DART:
            add(codes, at(self.code, route.last.dart))
        return 0
