"""What a rule of answering says of itself. Nothing else needs to know which one an index has."""


cdef class Rule:
    """A rule, bound to the columns of an index. It is read-only, and shared by all threads.

    Each rule's module has a subclass as its `RULE`, which overrides what differs.
    """

    # Which tables the index must have.
    reads_levels = False
    reads_hierarchy = False
    # Whether it gives a shortest path for any pair, so that any exact method may stand in for it.
    is_exact = False
    # Whether each query is a search of much of the graph.
    always_searches = False
    # Whether it holds only some pairs, and answers NaN for the others.
    lists_pairs = False

    def __init__(self, StoredGraph graph, facts, columns):
        self.graph, self.facts = graph, facts

    def new_router(self):
        """What one thread answers pairs with."""
        raise NotImplementedError

    def many_to_many(self, router, targets):
        """What finds the shortest distances to all these targets faster than a search, or None."""
        return None

    def audits(self):
        """Pairs of a check of its tables, which takes a range of things, and their number."""
        return []

    def proofs(self):
        """Likewise, the checks that nothing is missing from exact tables that pass the audits."""
        return []
