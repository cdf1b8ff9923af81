"""Prints answers as rows with tabs between their fields."""


@cython.final
cdef class TsvSink(RowSink):
    cdef int take(self, Answer* answer) except -1 nogil:
        cdef i64 i
        self.put_place(self.source_table, answer.source)
        self.put_place(self.target_table, answer.target)
        put_number(&self.out, answer.distance, self.scale)
        if self.shows_path:
            put(&self.out, b"\t")
            self.put_spaced_path(answer.route.path)
        for i in range(self.sum_count):
            put(&self.out, b"\t")
            self.put_total(<KeptColumn>self.sums[i], &answer.route)
        for i in range(self.list_count):
            put(&self.out, b"\t")
            self.put_spaced_values(<KeptColumn>self.lists[i], &answer.route)
        put(&self.out, b"\n")
        self.size = self.out.size
        return 0

    cdef inline int put_place(self, PlaceTable table, i64 place) except -1 nogil:
        if place < self.labels.n:
            return put_field(&self.out, self.labels, place)
        return put_field(&self.out, table.texts, place - self.labels.n)
