"""Walks the paths that a level stores, each into a trail's piece."""

# A walk to a gateway: its vertex, the gateway's rank there, and where the current run began.
cdef struct Leg:
    i64 vertex
    i64 rank
    i64 run_start

cdef enum:
    HOPS_PER_LINE = 24


cdef inline int advance(StoredForest* forest, Leg* leg, Runs* runs) except -1 nogil:
    """Take one hop, and say whether there was one. Where a run ends is too random for a branch."""
    cdef i64 hop = at(forest.hop, leg.vertex * forest.width + leg.rank)
    cdef i64 step = unzigzag(hop >> forest.rank_bits)
    cdef bint jumps = <u64>(step + 1) > 2
    append(runs, leg.run_start, leg.vertex)
    runs.count -= not jumps
    leg.vertex += step
    # The run will go on into the next line of the cache, upwards or downwards.
    prefetch_at(forest.hop, leg.vertex * forest.width - HOPS_PER_LINE)
    prefetch_at(forest.hop, leg.vertex * forest.width + HOPS_PER_LINE)
    leg.run_start += (leg.vertex - leg.run_start) & -<i64>jumps
    leg.rank = hop & ((1 << forest.rank_bits) - 1) if step else leg.rank
    return step != 0


cdef int walk_legs(
    Trail trail, StoredLevel* level, Leg first, Leg last, Runs* aside
) except -1 nogil:
    """Walk the first leg into the trail's piece, and the last leg into `aside`.

    A walk waits for memory at each new run, and two walks in step wait at the same time.
    """
    cdef i64 _hops, n = trail.graph.n
    aside.count = 0
    for _hops in range(n):
        if not level.has_forest or not (
            advance(&level.forest, &first, &trail.piece) | advance(&level.forest, &last, aside)
        ):
            append(&trail.piece, first.run_start, first.vertex)
            return append(aside, last.run_start, last.vertex)
        if max(<u64>first.vertex, <u64>last.vertex) >= <u64>n:
            break
    return fail(level.forest.hop, b"has a path that does not end")


cdef int walk_leg(Trail trail, StoredLevel* level, Leg leg) except -1 nogil:
    cdef i64 _hops
    for _hops in range(trail.graph.n):
        if not level.has_forest or not advance(&level.forest, &leg, &trail.piece):
            return append(&trail.piece, leg.run_start, leg.vertex)
        if <u64>leg.vertex >= <u64>trail.graph.n:
            break
    return fail(level.forest.hop, b"has a path that does not end")


cdef int walk_between(Trail trail, StoredLevel* level, i64 a, i64 b) except -1 nogil:
    """Walk the path of two landmarks, whichever holds it. Return whether it ran from b to a."""
    cdef i64 root = max(a, b), end = min(a, b), pair = find_pair(&level.pairs, root, end)
    if pair == NO_PAIR:
        root, end, pair = end, root, find_pair(&level.pairs, end, root)
    walk_pair(trail, level, root, end, pair)
    return root == a


cdef int walk_pair(Trail trail, StoredLevel* level, i64 root, i64 end, i64 pair) except -1 nogil:
    """Walk from the landmark `end` to `root`, along home paths, jumping at each event (§3)."""
    cdef i64 event, jump, back
    if level.form == WHOLE_TREES:
        return walk_tree(trail, level, pair)
    root, end = position_of(level, root), position_of(level, end)
    event = at(level.events.of_pair, pair)
    # Each event names the next, which is an earlier one, so this ends.
    while event:
        jump, back = at(level.events.jump, event - 1), at(level.events.next, event - 1)
        need(level.events.positions, 2 * jump, 2 * jump + 2)
        walk_home(trail, level, end, raw(level.events.positions, 2 * jump))
        end = raw(level.events.positions, 2 * jump + 1)
        event = event - back if back else 0
    return walk_home(trail, level, end, root)


cdef inline i64 position_of(StoredLevel* level, i64 landmark) except -1 nogil:
    if level.form == LISTED_HOMES:
        return at(level.homes.of_landmark, landmark)
    return vertex_of(level, landmark)


cdef inline int walk_home(Trail trail, StoredLevel* level, i64 first, i64 last) except -1 nogil:
    """Walk along a home path, from the position `first` to `last`."""
    cdef i64 step = 1 if last >= first else -1
    if level.form != LISTED_HOMES:
        if unlikely(max(first, last) >= trail.graph.n):
            fail(level.events.positions, b"leaves the graph")
        return append(&trail.piece, first, last)
    while first != last:
        trail.add_vertex(at(level.homes.vertex, first))
        first += step
    return trail.add_vertex(at(level.homes.vertex, last))


cdef int walk_tree(Trail trail, StoredLevel* level, i64 pair) except -1 nogil:
    """Walk up a Thorup–Zwick cluster's tree, in which each pair names the next vertex's pair."""
    cdef i64 _hops, code
    for _hops in range(trail.graph.n):
        trail.add_vertex(at(level.pairs.end, pair))
        code = at(level.towards_root, pair)
        if not code:
            return 0
        pair += unzigzag(code)
    return fail(level.towards_root, b"has a path that does not end")
