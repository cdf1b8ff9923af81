# Dijkstra's priority queue: a ring of buckets in front of a binary heap.
#
# Keys never exceed the last one taken by more than the heaviest edge, so a ring that spans that
# weight holds them all. Only the current bucket is kept in order, in the heap. On ordinary graphs
# it has a few entries. When one outlier stretches the ring, the queue is a plain binary heap.


cdef enum:
    # More buckets mean fewer entries in the heap, but take more of the cache.
    RING = 4096
    RING_WORDS = 64
    # A wide queue gives a bucket this many entries in a row, so that walking it stays in the cache.
    WIDE_BLOCK = 32
    SMALL_POOL = 1024

cdef struct Entry:
    double key
    i32 item
    i32 next

cdef struct Queue:
    Entry* heap
    Entry* pool           # the buckets' linked lists, and a list of spare blocks
    i64 heap_size
    i64 pool_size
    i64 capacity          # of the heap
    i64 pool_capacity
    i64 in_ring
    i64 current           # the bucket that the heap holds
    i32 spare
    i32 block_mask        # the size of a block of the pool, less 1
    double buckets_per_unit
    u64 filled[RING_WORDS]
    i32 first[RING]


cdef inline void open_queue(Queue* queue, double heaviest) noexcept nogil:
    """Prepare a zeroed Queue for a graph whose edges weigh at most `heaviest`."""
    queue.buckets_per_unit = (RING - 2) / heaviest
    if not isfinite(queue.buckets_per_unit):
        queue.buckets_per_unit = 0
    clear(queue)


cdef inline void open_wide_queue(Queue* queue, double heaviest) noexcept nogil:
    """Prepare a zeroed Queue for a search that will hold a good share of a large graph at once."""
    open_queue(queue, heaviest)
    queue.block_mask = WIDE_BLOCK - 1


cdef inline void close_queue(Queue* queue) noexcept nogil:
    free(queue.heap)
    free(queue.pool)


cdef inline void clear(Queue* queue) noexcept nogil:
    if queue.in_ring:
        memset(queue.filled, 0, sizeof(queue.filled))
    queue.heap_size = queue.pool_size = queue.in_ring = queue.current = 0
    queue.spare = -1


cdef inline int _enlarge(Queue* queue) except -1 nogil:
    cdef i64 capacity = 2 * queue.capacity + 256
    queue.heap = <Entry*>resize(queue.heap, capacity * sizeof(Entry))
    queue.capacity = capacity
    return 0


cdef inline i32 _take_block(Queue* queue) except -1 nogil:
    cdef i32 block = queue.spare
    # A small search takes only new blocks, since whether there is a spare one is hard to predict.
    if queue.pool_size > SMALL_POOL and block >= 0:
        queue.spare = queue.pool[block].next
        return block
    if unlikely(queue.pool_size == queue.pool_capacity):
        queue.pool = <Entry*>resize(queue.pool, (2 * queue.pool_size + 256) * sizeof(Entry))
        queue.pool_capacity = 2 * queue.pool_size + 256
    block = queue.pool_size
    queue.pool_size += queue.block_mask + 1
    return block


cdef inline void _sift_in(Queue* queue, double key, i32 item) noexcept nogil:
    cdef i64 hole = queue.heap_size
    queue.heap_size += 1
    while hole and queue.heap[(hole - 1) >> 1].key > key:
        queue.heap[hole] = queue.heap[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    queue.heap[hole].key = key
    queue.heap[hole].item = item


cdef inline int push(Queue* queue, double key, i32 item) except -1 nogil:
    cdef i64 bucket = <i64>(key * queue.buckets_per_unit)
    cdef i32 entry, earlier
    cdef u64 bit
    if unlikely(queue.heap_size + queue.in_ring >= queue.capacity):
        _enlarge(queue)
    if bucket <= queue.current:
        _sift_in(queue, key, item)
        return 0
    assert bucket - queue.current <= RING
    bucket &= RING - 1
    bit = (<u64>1) << (bucket & 63)
    earlier = queue.first[bucket] | -<i32>((queue.filled[bucket >> 6] & bit) == 0)
    entry = earlier + 1 if (earlier + 1) & queue.block_mask else _take_block(queue)
    assert entry < queue.pool_capacity
    queue.pool[entry].key = key
    queue.pool[entry].item = item
    queue.pool[entry].next = earlier
    queue.first[bucket] = entry
    queue.filled[bucket >> 6] |= bit
    queue.in_ring += 1
    return 0


cdef inline double smallest(Queue* queue) noexcept nogil:
    """Return the smallest key, or infinity if the queue is empty. Call this before each `pop`."""
    cdef i64 bucket
    cdef u64 ahead
    cdef i32 entry, following
    if queue.heap_size:
        return queue.heap[0].key
    if not queue.in_ring:
        return INFINITY
    bucket = queue.current + 1
    ahead = queue.filled[(bucket >> 6) & (RING_WORDS - 1)] >> (bucket & 63)
    while not ahead:
        bucket = (bucket | 63) + 1
        ahead = queue.filled[(bucket >> 6) & (RING_WORDS - 1)]
    queue.current = bucket + lowest_bit(ahead)
    bucket = queue.current & (RING - 1)
    queue.filled[bucket >> 6] &= ~((<u64>1) << (bucket & 63))
    entry = queue.first[bucket]
    while entry >= 0:
        _sift_in(queue, queue.pool[entry].key, queue.pool[entry].item)
        following = queue.pool[entry].next
        if not entry & queue.block_mask:
            queue.pool[entry].next = queue.spare
            queue.spare = entry
        queue.in_ring -= 1
        entry = following
    return queue.heap[0].key


cdef inline i32 peek(Queue* queue) noexcept nogil:
    return queue.heap[0].item


cdef inline i32 upcoming(Queue* queue, i64 pops) noexcept nogil:
    """Guess which item is first after that many pops. Equal keys leave from the heap's far end."""
    return queue.heap[queue.heap_size - pops].item


cdef inline i32 pop(Queue* queue) noexcept nogil:
    cdef i32 item = queue.heap[0].item
    cdef i64 size = queue.heap_size - 1, hole = 0, child = 1
    cdef Entry last = queue.heap[size]
    queue.heap_size = size
    while child < size:
        # heap[size] is `last` itself, so the right child can be read without a test.
        child += queue.heap[child + 1].key < queue.heap[child].key
        if queue.heap[child].key >= last.key:
            break
        queue.heap[hole] = queue.heap[child]
        hole = child
        child = 2 * hole + 1
    queue.heap[hole] = last
    return item
