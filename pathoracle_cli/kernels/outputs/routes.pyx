"""Takes each answer as Python objects: the fields of a `Route`."""

cdef enum:
    POINTERS_PER_LINE = 8

cdef object NEW_OBJECT = object.__new__


@cython.final
cdef class RouteSink(Sink):
    """Appends an instance of the dataclass `route_class` to `routes` for each answer.

    Where the index has shapes, each instance also gets its `_trace`.
    """

    cdef LabelObjects labels
    cdef StoredShapes shapes
    cdef tuple sums, lists
    cdef object route_class
    cdef public list routes

    def __init__(self, LabelObjects labels, fields, route_class):
        self.labels, self.sums, self.lists = labels, fields.sums, fields.lists
        self.route_class, self.routes, self.shapes = route_class, [], fields.shapes

    cdef int take(self, Answer* answer) except -1 nogil:
        with gil:
            self.routes.append(self.route_of(answer))
        return 0

    cdef route_of(self, Answer* answer):
        cdef KeptColumn column
        along, sums = {}, {}
        for column in self.lists:
            along[column.about.name] = column.values_along(&answer.route)
        for column in self.sums:
            sums[column.about.name] = column.total(&answer.route)
        path = self.labels_of(answer.route.path)
        fields = {
            "source": self.name_of(self.source_table, answer.source),
            "target": self.name_of(self.target_table, answer.target),
            "distance": answer.distance,
            "path": path,
            "lower_bound": answer.lower_bound,
            "along": along,
            "sum": sums,
        }
        if self.shapes is not None:
            fields["_trace"] = trace_of(self.shapes, &answer.route)
        # The `__init__` of a frozen class would take a tenth of a query's time.
        made = NEW_OBJECT(self.route_class)
        PyObject_GenericSetAttr(made, "__dict__", fields)
        return made

    cdef inline name_of(self, PlaceTable table, i64 place):
        return self.labels.label_of(place) if place < self.labels.labels.n else table.name(place)

    cdef list labels_of(self, Runs* path):
        cdef PyObject** objects = self.labels.objects
        cdef i64 i, j, low, size = 0, done = 0
        cdef Run run
        # Each label is touched to count its new reference, and most are far from the processor.
        for i in range(path.count):
            low = min(path.runs[i].first, path.runs[i].last)
            for j in range(size_of(path.runs[i]) // POINTERS_PER_LINE + 2):
                prefetch(objects + low + POINTERS_PER_LINE * j)
        for i in range(path.count):
            run = path.runs[i]
            low = min(run.first, run.last)
            self.labels.make_objects(low, max(run.first, run.last))
            for j in range(size_of(run)):
                prefetch(objects[low + j])
            size += size_of(run)
        labels = PyList_New(size)
        for i in range(path.count):
            run = path.runs[i]
            for j in range(size_of(run)):
                label = <object>objects[run.first + j * direction(run)]
                Py_INCREF(label)
                PyList_SET_ITEM(labels, done + j, label)
            done += size_of(run)
        return labels
