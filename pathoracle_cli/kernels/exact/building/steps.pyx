"""Writes out each stored link as its steps, which say where its path leaves a home path (§3).

A step is a jump between two home paths or, in a long shortcut, one of its halves. Its code is
twice its number, plus 1 if it is taken backwards. Halves are numbered after the jumps.

remaining_graph.pyx explains a link's id. The link from a landmark's vertex to its node has -1.
"""

cdef enum:
    NONE = -1

# The two stored links that a shortcut is made of. Both start at its middle vertex.
cdef struct StoredHalves:
    i64 to_start
    i64 to_end


def number_jumps(graph, const i32[::1] order, const i32[::1] new_id, bint symmetric):
    """Return the jumps' ends, in the new numbering and its order, and each arc's jump or -1.

    A jump is an arc between vertices whose numbers are not consecutive. In a symmetric graph only
    the first of two opposite arcs has an id, so only that one is a jump.
    """
    cdef const i32[::1] first_out = graph.first_out, head = graph.head
    ends = np.empty((head.shape[0] + 1, 2), np.int32)
    jump_of_arc = np.empty(head.shape[0], np.int32)
    cdef i32[:, ::1] end = ends
    cdef i32[::1] jump = jump_of_arc
    cdef i64 u, v, arc, is_jump, count = 0
    with nogil:
        for u in range(order.shape[0]):
            for arc in range(first_out[order[u]], first_out[order[u] + 1]):
                v = new_id[head[arc]]
                is_jump = (v != u + 1) & (v != u - 1) & ((not symmetric) | (order[u] < head[arc]))
                end[count, 0], end[count, 1], jump[arc] = u, v, count if is_jump else NONE
                count += is_jump
    return ends[:count].copy(), jump_of_arc


@cython.final
cdef class StepWriter:
    """The writer of the steps of the stored links, whose ids are `link_ids`.

    jump_of_arc[arc] is the number of the jump that an arc of the graph is, or -1 if the arc lies
    on a home path. A shortcut that would have more than `most_steps` names its halves instead.
    """

    cdef const i32[::1] link_ids, jump_of_arc
    cdef const i32[:, ::1] halves
    cdef i32[::1] stored_as             # which of the stored links each arc and shortcut is
    cdef i64[::1] first_step
    cdef u32[::1] steps
    cdef i64 arcs, jumps, most_steps

    def __init__(self, link_ids, halves, jump_of_arc, i64 jumps, i64 most_steps):
        self.link_ids, self.halves, self.jump_of_arc = link_ids, halves, jump_of_arc
        self.arcs, self.jumps, self.most_steps = len(jump_of_arc), jumps, most_steps
        self.stored_as = np.full(self.arcs + len(halves), NONE, np.int32)

    def columns(self):
        """Return the columns (first_step, step), as formats/index.md specifies them."""
        cdef i64 number, link, links = self.link_ids.shape[0]
        first_step = np.zeros(links + 1, np.int64)
        self.count_steps(first_step[1:])
        self.first_step = np.cumsum(first_step, out=first_step)
        self.steps = steps = np.empty(first_step[links], np.uint32)
        with nogil:
            # A shortcut has a higher number than its halves.
            for number in range(self.stored_as.shape[0]):
                if self.stored_as[number] != NONE:
                    self.write_link(self.stored_as[number])
            for link in range(links):
                if self.is_second_copy(link):
                    self.write_link(link)
        return first_step, steps

    cdef count_steps(self, i64[::1] counts):
        """Count the steps of each stored link, and fill `stored_as`."""
        cdef i64 link, number
        cdef StoredHalves halves
        with nogil:
            for link in range(counts.shape[0]):
                if self.link_ids[link] != NONE:
                    self.stored_as[self.link_ids[link] >> 1] = link
            for number in range(self.stored_as.shape[0]):
                link = self.stored_as[number]
                if link == NONE:
                    continue
                if number < self.arcs:
                    counts[link] = 1 if self.jump_of_arc[number] >= 0 else 0
                else:
                    halves = self.halves_of(link)
                    if unlikely(halves.to_start == NONE or halves.to_end == NONE):
                        stop_build(b"a half of a shortcut is not stored")
                    counts[link] = self.joined_count(counts[halves.to_start], counts[halves.to_end])
            for link in range(counts.shape[0]):
                if self.is_second_copy(link):
                    counts[link] = counts[self.stored_as[self.link_ids[link] >> 1]]

    cdef inline int is_second_copy(self, i64 link) except -1 nogil:
        """Return whether this is the second copy of a link between landmarks, and so not a half."""
        return self.link_ids[link] != NONE and self.stored_as[self.link_ids[link] >> 1] != link

    cdef inline i64 joined_count(self, i64 first_half, i64 second_half) noexcept nogil:
        """Return the number of steps of a shortcut whose halves have so many steps."""
        if first_half + second_half <= self.most_steps:
            return first_half + second_half
        return min(first_half, 1) + min(second_half, 1)

    cdef inline int write_link(self, i64 link) except -1 nogil:
        cdef i64 number = self.link_ids[link] >> 1, backwards = self.link_ids[link] & 1
        if number >= self.arcs:
            self.write_shortcut(link)
        elif self.step_count(link):
            self.steps[self.first_step[link]] = 2 * self.jump_of_arc[number] + backwards
        return 0

    cdef inline int write_shortcut(self, i64 link) except -1 nogil:
        """Write a shortcut's steps: back along one half to its middle, and on along the other."""
        cdef StoredHalves halves = self.halves_of(link)
        cdef i64 both = self.step_count(halves.to_start) + self.step_count(halves.to_end)
        cdef bint is_flat = both <= self.most_steps
        cdef i64 middle = self.write_half(halves.to_start, True, is_flat, self.first_step[link])
        self.write_half(halves.to_end, False, is_flat, middle)
        return 0

    cdef inline i64 write_half(
        self, i64 half, bint backwards, bint is_flat, i64 at
    ) except -1 nogil:
        """Write a half's steps from `at` on, or one step that names it. Return where they end."""
        cdef i64 i, first = self.first_step[half], count = self.step_count(half)
        if count > 1 and not is_flat:
            self.steps[at] = 2 * (self.jumps + half) + backwards
            return at + 1
        for i in range(count):
            if backwards:
                self.steps[at + i] = self.steps[first + count - 1 - i] ^ 1
            else:
                self.steps[at + i] = self.steps[first + i]
        return at + count

    cdef inline i64 step_count(self, i64 link) except -1 nogil:
        return self.first_step[link + 1] - self.first_step[link]

    cdef inline StoredHalves halves_of(self, i64 link) noexcept nogil:
        cdef i64 shortcut = (self.link_ids[link] >> 1) - self.arcs
        cdef i64 to_tail = self.stored_as[self.halves[shortcut, 0] >> 1]
        cdef i64 to_head = self.stored_as[self.halves[shortcut, 1] >> 1]
        if self.link_ids[link] & 1:
            return StoredHalves(to_start=to_head, to_end=to_tail)
        return StoredHalves(to_start=to_tail, to_end=to_head)
