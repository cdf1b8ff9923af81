"""The base class of rules. A rule declares what it can do, so no other code tests its name."""


cdef class Rule:
    """A way of answering, bound to the columns of an index. It is read-only, and shared by threads.

    `RULES` in model/facts.py names the subclass of each rule, which overrides what differs.
    """

    # Which tables the index must have.
    reads_levels = False
    reads_hierarchy = False
    # Whether the rule gives a shortest path for any pair, so that any exact method may replace it.
    is_exact = False
    # Whether each query is a search of much of the graph.
    always_searches = False
    # Whether the index holds only some pairs, so that the rule answers NaN for the others.
    lists_pairs = False

    def __init__(self, StoredGraph graph, facts, columns):
        self.graph, self.facts = graph, facts

    def new_router(self):
        """Return a new router, with which one thread answers pairs."""
        raise NotImplementedError

    def many_to_many(self, router, targets):
        """Return an object that fills a matrix to these targets faster than searches, or None."""
        return None

    def audits(self):
        """Return the checks of the rule's tables, each as (check(start, stop), count of items)."""
        return []

    def proofs(self):
        """Return, in the form of `audits`, the checks that audited exact tables lack nothing."""
        return []
