"""Prints answers as JSON Lines."""


cdef class JsonlSink(RowSink):
    """Prints an object for each answer. `keys` has the text before each sum, and then each list.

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
        self.put_object(answer)
        put(&self.out, b"\n")
        self.size = self.out.size
        return 0

    cdef int put_object(self, Answer* answer) except -1 nogil:
        put(&self.out, b'{"source": ')
        self.put_place(self.source_table, answer.source)
        put(&self.out, b'"target": ')
        self.put_place(self.target_table, answer.target)
        put(&self.out, b'"distance": ')
        self.put_value(answer.distance, self.scale)
        put(&self.out, b', "path": ')
        self.put_path(&answer.route)
        put(&self.out, b', "lower_bound": ')
        self.put_value(answer.lower_bound, self.scale)
        if self.sum_count:
            self.put_sums(&answer.route)
        if self.list_count:
            self.put_lists(&answer.route)
        if max(answer.source, answer.target) >= self.labels.n:
            self.put_snaps(answer)
        return put(&self.out, b"}")

    cdef inline int put_place(self, PlaceTable table, i64 place) except -1 nogil:
        if place < self.labels.n:
            return put_string(&self.out, self.labels, place)
        return put_string(&self.out, table.texts, place - self.labels.n)

    cdef inline int put_value(self, double value, double scale) except -1 nogil:
        return put_number(&self.out, value, scale) if isfinite(value) else put(&self.out, b"null")

    cdef inline int close(self, const char* bracket) except -1 nogil:
        """Close a list or an object that is not empty, in place of its last comma and space."""
        self.out.size -= 2
        return put(&self.out, bracket)

    cdef inline int put_path(self, const FullRoute* route) except -1 nogil:
        cdef Runs* path = route.path
        cdef i64 i, j
        cdef Run run
        if not (self.shows_path and exists(route)):
            return put(&self.out, b"null")
        if not path.count:
            return put(&self.out, b"[]")
        put(&self.out, b"[")
        if self.labels.json is not None:
            put_runs(&self.out, self.labels.json, path)
        else:
            for i in range(path.count):
                run = path.runs[i]
                for j in range(size_of(run)):
                    put_string(&self.out, self.labels, run.first + j * direction(run))
        return self.close(b"]")

    cdef inline int put_sums(self, const FullRoute* route) except -1 nogil:
        cdef double total
        cdef i64 i
        put(&self.out, b', "sum": {')
        for i in range(self.sum_count):
            put(&self.out, self.keys[i])
            total = (<KeptColumn>self.sums[i]).total(route)
            self.put_value(total, (<KeptColumn>self.sums[i]).scale)
            put(&self.out, b", ")
        return self.close(b"}")

    cdef inline int put_lists(self, const FullRoute* route) except -1 nogil:
        cdef i64 i
        put(&self.out, b', "along": {')
        for i in range(self.list_count):
            put(&self.out, self.keys[self.sum_count + i])
            self.put_list(<KeptColumn>self.lists[i], route)
            put(&self.out, b", ")
        return self.close(b"}")

    cdef inline int put_list(self, KeptColumn column, const FullRoute* route) except -1 nogil:
        cdef i64 i
        if not exists(route):
            return put(&self.out, b"null")
        column.list_codes(route, &self.codes)
        if not self.codes.count:
            return put(&self.out, b"[]")
        put(&self.out, b"[")
        for i in range(self.codes.count):
            put_string(&self.out, column.values, self.codes.items[i])
        return self.close(b"]")

    cdef inline int put_snaps(self, Answer* answer) except -1 nogil:
        """Write how far the two ends were snapped, if either is a point."""
        cdef double source = snap_of(self.source_table, answer.source)
        cdef double target = snap_of(self.target_table, answer.target)
        if isfinite(source) or isfinite(target):
            put(&self.out, b', "source_snap": ')
            self.put_value(source, SNAP_SCALE)
            put(&self.out, b', "target_snap": ')
            self.put_value(target, SNAP_SCALE)
        return 0
