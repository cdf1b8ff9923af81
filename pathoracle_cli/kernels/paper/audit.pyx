"""Checks the levels of an index against its own graph: every hop to a gateway, and every pair."""


def level_audits(Levels tables):
    audits = []
    for height in range(tables.height):
        if tables.levels[height].has_forest:
            audits.append((partial(audit_forest, tables, height), tables.graph.n))
        audits.append((partial(audit_pairs, tables, height), tables.levels[height].landmarks))
    return audits


def audit_forest(Levels tables, i64 height, i64 start, i64 stop):
    """Check that the hops from a range of vertices to their gateways follow edges, and add up."""
    cdef StoredLevel* level = &tables.levels[height]
    cdef i64 v, rank
    with nogil:
        for v in range(start, stop):
            for rank in range(level.forest.width):
                audit_gateway(tables.graph, level, v, rank)


cdef int audit_gateway(StoredGraph graph, StoredLevel* level, i64 v, i64 rank) except -1 nogil:
    cdef StoredForest* forest = &level.forest
    cdef i64 following, there, here = v * forest.width + rank
    cdef i64 landmark = at(forest.gateway, here), hop = at(forest.hop, here)
    cdef double length = 0
    if landmark >= level.landmarks:
        return 0
    if hop >> forest.rank_bits:
        following = v + unzigzag(hop >> forest.rank_bits)
        there = following * forest.width + (hop & ((1 << forest.rank_bits) - 1))
        length = graph.edge_weight(v, following) + number_at(forest.distance, there)
        if at(forest.gateway, there) != landmark:
            fail(forest.hop, b"leads to another landmark")
    elif at(forest.vertex, landmark) != v:
        fail(forest.hop, b"stops short of its landmark")
    return audit_length(graph, forest.distance, here, length)


def audit_pairs(Levels tables, i64 height, i64 start, i64 stop):
    """Check that a range of landmarks' pairs can be found, and have paths of the stated lengths."""
    cdef Trail trail = Trail(tables.graph)
    cdef StoredLevel* level = &tables.levels[height]
    cdef i64 root, end, pair
    cdef double length
    with nogil:
        for root in range(start, stop):
            for pair in range(at(level.pairs.first, root), at(level.pairs.first, root + 1)):
                end = at(level.pairs.end, pair)
                if find_pair(&level.pairs, root, end) != pair:
                    fail(level.pairs.end, b"is out of order")
                if number_at(level.pairs.distance, pair) == INFINITY:
                    continue
                if level.form == WHOLE_TREES:
                    length = length_in_tree(tables.graph, level, root, pair)
                else:
                    length = length_of_walk(trail, level, root, pair)
                audit_length(tables.graph, level.pairs.distance, pair, length)


cdef double length_of_walk(Trail trail, StoredLevel* level, i64 root, i64 pair) except -1 nogil:
    """Return the length of a pair's path along home paths. Fail unless it joins the pair's ends."""
    cdef i64 end = at(level.pairs.end, pair)
    trail.begin()
    walk_pair(trail, level, root, end, pair)
    trail.join(True)
    if (
        trail.path.runs[0].first != vertex_of(level, root)
        or trail.path.runs[trail.path.count - 1].last != vertex_of(level, end)
    ):
        fail(level.pairs.end, b"has a pair whose path has other ends")
    return trail.measure()


cdef double length_in_tree(
    StoredGraph graph, StoredLevel* level, i64 root, i64 pair
) except -1 nogil:
    """Return the weight of a pair's first edge towards the root, plus the stored remainder."""
    cdef i64 end = at(level.pairs.end, pair), above = pair + unzigzag(at(level.towards_root, pair))
    if above == pair:
        return 0 if end == root else fail(level.towards_root, b"stops short of its root")
    return (
        graph.edge_weight(end, at(level.pairs.end, above)) + number_at(level.pairs.distance, above)
    )
