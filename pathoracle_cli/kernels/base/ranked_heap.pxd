# A binary heap for searches in which the order of equal keys matters: the lower rank goes first.


cdef struct Ranked:
    Sum key
    u64 rank
    i32 item

cdef struct RankedHeap:
    Ranked* entries
    i64 size
    i64 capacity


cdef inline bint precedes(Ranked a, Ranked b) noexcept nogil:
    if a.key.rounded != b.key.rounded:
        return a.key.rounded < b.key.rounded
    return a.key.residual < b.key.residual or (a.key.residual == b.key.residual and a.rank < b.rank)


cdef inline int push_ranked(RankedHeap* heap, Ranked entry) except -1 nogil:
    cdef i64 hole = heap.size
    if unlikely(hole == heap.capacity):
        heap.entries = <Ranked*>resize(heap.entries, (2 * hole + 64) * sizeof(Ranked))
        heap.capacity = 2 * hole + 64
    heap.size += 1
    while hole and precedes(entry, heap.entries[(hole - 1) >> 1]):
        heap.entries[hole] = heap.entries[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    heap.entries[hole] = entry
    return 0


cdef inline Ranked pop_ranked(RankedHeap* heap) noexcept nogil:
    cdef i64 size = heap.size - 1, hole = 0, child = 1
    cdef Ranked first = heap.entries[0], last = heap.entries[size]
    heap.size = size
    while child < size:
        # entries[size] is `last` itself, so the right child can be read without a test.
        child += precedes(heap.entries[child + 1], heap.entries[child])
        if not precedes(heap.entries[child], last):
            break
        heap.entries[hole] = heap.entries[child]
        hole = child
        child = 2 * hole + 1
    heap.entries[hole] = last
    return first
