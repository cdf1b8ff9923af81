"""Prints the rows of flows: between tabs, as CSV, as JSON Lines, or as features of GeoJSON."""

cdef enum:
    # Flows with up to three decimals print fastest.
    USUAL_SCALE = 1000


cdef class FlowPrinter(TextSink):
    """Prints flows. `frame` has the text before each field of a row, and then the row's ending."""

    cdef tuple columns
    cdef list frame

    def __init__(self, fields, list frame):
        super().__init__(fields.labels, USUAL_SCALE)
        self.columns, self.frame = fields.lists, frame

    def add_rows(self, FlowTable table, i64 start, i64 full):
        """Print rows from `start` on, until there are `full` bytes. Return the next row."""
        while start < table.count and self.out.size < full:
            self.put_row(&table.rows[start])
            start += 1
        self.size = self.out.size
        return start

    cdef put_row(self, const Flow* flow):
        cdef KeptColumn column
        cdef i64 field = 3
        put(&self.out, <bytes>self.frame[0])
        self.put_value(self.labels, flow.tail)
        put(&self.out, <bytes>self.frame[1])
        self.put_value(self.labels, flow.head)
        put(&self.out, <bytes>self.frame[2])
        put_number(&self.out, flow.amount, self.scale)
        for column in self.columns:
            put(&self.out, <bytes>self.frame[field])
            self.put_value(column.values, at(column.code, flow.edge))
            field += 1
        put(&self.out, <bytes>self.frame[field])

    cdef put_value(self, Texts texts, i64 number):
        raise NotImplementedError


@cython.final
cdef class TsvFlowPrinter(FlowPrinter):
    cdef put_value(self, Texts texts, i64 number):
        put_field(&self.out, texts, number)
        self.out.size -= 1      # the tab after it


@cython.final
cdef class CsvFlowPrinter(FlowPrinter):
    cdef put_value(self, Texts texts, i64 number):
        cdef i64 start = self.out.size
        put_plain(&self.out, texts, number)
        make_safe(&self.out, start)


cdef class JsonFlowPrinter(FlowPrinter):
    cdef put_value(self, Texts texts, i64 number):
        put_string(&self.out, texts, number)
        self.out.size -= 2      # the comma and the space after it


@cython.final
cdef class FlowFeaturePrinter(JsonFlowPrinter):
    """Prints flows as features. `frame` ends just before the geometry, which the printer adds."""

    cdef StoredShapes shapes
    cdef Polyline line

    def __init__(self, fields, list frame):
        super().__init__(fields, frame)
        self.shapes = fields.shapes

    def __dealloc__(self):
        free(self.line.points)

    cdef put_row(self, const Flow* flow):
        cdef Position start
        FlowPrinter.put_row(self, flow)
        find_vertex(self.shapes, flow.tail, &start)
        self.line.count = 0
        add_point(&self.line, start)
        trace_dart(self.shapes, flow.edge, &self.line)
        put_geometry(&self.out, &self.line)
        put(&self.out, b"}")
