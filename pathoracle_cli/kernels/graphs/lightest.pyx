"""Chooses among parallel edges, by a hash table of their keys."""

cdef enum:
    FREE = -1


def first_lightest(const i64[::1] keys, const double[:] weights, ranks, const i64[::1] wanted):
    """Return, for each wanted key, the lowest rank among the lightest entries that have it."""
    cdef const i64[::1] rank = np.ascontiguousarray(ranks, np.int64)
    cdef i32[::1] table = np.full(keys.shape[0] * 3 // 2 + 1, FREE, np.int32)
    result = np.empty(wanted.shape[0], np.int64)
    cdef i64[::1] found = result
    cdef i64 i, best, slot
    with nogil:
        for i in range(keys.shape[0]):
            slot = slot_of(keys[i], &keys[0], &table[0], table.shape[0])
            best = table[slot]
            if best == FREE or weights[i] < weights[best] or (
                weights[i] == weights[best] and rank[i] < rank[best]
            ):
                table[slot] = i
    for i in range(wanted.shape[0]):
        best = FREE
        if keys.shape[0]:
            best = table[slot_of(wanted[i], &keys[0], &table[0], table.shape[0])]
        if best == FREE:
            raise IndexError("no entry has a key that is wanted")
        found[i] = rank[best]
    return result


cdef inline i64 slot_of(i64 key, const i64* keys, const i32* table, i64 size) noexcept nogil:
    """Return the slot that has an entry with that key, or else the free one where it would go."""
    cdef i64 slot = scramble(key) * size >> 32
    while table[slot] != FREE and keys[table[slot]] != key:
        slot = slot + 1 if slot + 1 < size else 0
    return slot
