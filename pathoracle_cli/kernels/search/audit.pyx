"""Checks that what every index stores is consistent: its labels and its arcs."""


def audit_labels(Labels labels, Copies copies, i64 start, i64 stop):
    """Check that each label in a range leads back to its vertex, or for a copy to its original."""
    for v, label in enumerate(labels.text_of(range(start, stop)), start):
        if labels.find(label) != original_of(copies, v):
            fail(labels.slot, b"does not lead from a label to its vertex")


def audit_arcs(StoredGraph graph, i64 start, i64 stop):
    """Check that the arcs of a range of vertices are in order, and stay in their component."""
    cdef i64 v, arc
    with nogil:
        for v in range(start, stop):
            if (at(graph.component, v) == 0) != (v < graph.largest_component):
                fail(graph.component, b"does not start with the largest component")
            for arc in range(at(graph.out.first, v), at(graph.out.first, v + 1)):
                if arc > at(graph.out.first, v) and (
                    weight_of(graph, arc) < weight_of(graph, arc - 1)
                ):
                    fail(graph.out.weight, b"is out of order")
                if at(graph.component, at(graph.out.head, arc)) != at(graph.component, v):
                    fail(graph.component, b"parts the ends of an edge")


cdef int audit_length(StoredGraph graph, ColumnView* stated, i64 i, double length) except -1 nogil:
    if fabs(number_at(stated, i) - length) > graph.rounding * length:
        fail(stated, b"states a wrong length")
    return 0
