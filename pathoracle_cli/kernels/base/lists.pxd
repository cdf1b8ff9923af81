# A list of whole numbers that grows. It starts zeroed, and its owner frees `items`.


cdef struct List:
    i64* items
    i64 count
    i64 capacity


cdef inline int make_room(List* numbers, i64 more) except -1 nogil:
    if unlikely(numbers.count + more > numbers.capacity):
        numbers.items = <i64*>resize(numbers.items, 2 * (numbers.count + more + 32) * sizeof(i64))
        numbers.capacity = 2 * (numbers.count + more + 32)
    return 0


cdef inline int add(List* numbers, i64 item) except -1 nogil:
    make_room(numbers, 1)
    numbers.items[numbers.count] = item
    numbers.count += 1
    return 0
