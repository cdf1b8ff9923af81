"""Keeps paths as runs, until the length of the array for their labels is known."""

cdef enum:
    # How many runs ahead the labels are prefetched, when they are numbers.
    RUNS_AHEAD = 8


@cython.final
cdef class PathSink(Sink):
    """Collects runs, and writes each row's distance to `distances`, its vertex count to `sizes`."""

    cdef double[::1] distances
    cdef i64[::1] sizes
    cdef Runs runs

    def __init__(self, distances, sizes):
        self.distances, self.sizes = distances, sizes

    def __dealloc__(self):
        free(self.runs.runs)

    def hand_over(self):
        """Return the runs that were taken since the last call."""
        cdef RunList taken = RunList()
        taken.runs, self.runs, self.size = self.runs, Runs(NULL, 0, 0), 0
        return taken

    cdef int take(self, Answer* answer) except -1 nogil:
        cdef i64 i, vertices = 0
        for i in range(answer.route.path.count):
            append(&self.runs, answer.route.path.runs[i].first, answer.route.path.runs[i].last)
            vertices += size_of(answer.route.path.runs[i])
        self.distances[answer.row], self.sizes[answer.row] = answer.distance, vertices
        self.size = self.runs.count * sizeof(Run)
        return 0


@cython.final
cdef class RunList:
    cdef Runs runs

    def __dealloc__(self):
        free(self.runs.runs)

    def spell(self, LabelObjects labels, out, i64 start):
        """Write the labels from out[start] on, as `LabelObjects.spell` would. Return the end."""
        if labels.are_numbers():
            return self.spell_numbers(labels.numbers, out, start)
        return self.spell_objects(labels, out, start)

    cdef spell_objects(self, LabelObjects labels, object[::1] out, i64 done):
        cdef i64 i, j
        cdef Run run
        for i in range(self.runs.count):
            run = self.runs.runs[i]
            for j in range(size_of(run)):
                out[done + j] = labels.label_of(run.first + j * direction(run))
            done += size_of(run)
        return done

    cdef spell_numbers(self, const i64[::1] numbers, i64[::1] out, i64 done):
        cdef i64 i, j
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
        return done
