"""The copies of vertices in an index. copies.pxd says what they are."""


@cython.final
cdef class Copies:
    """The copies of an index's vertices, shared by all threads. Most indexes have none."""

    def __init__(self, facts, columns):
        cdef u8[::1] memory
        self.columns, self.n = columns, facts.routing_vertices
        self.count = self.n - facts.vertices
        if not self.count:
            return
        self.first = bind_whole(columns, "copies.first")
        self.member = bind_whole(columns, "copies.member", self.n)
        self.group = bind_whole(columns, "copies.group", self.first.length)
        self.group_count = self.first.length - 1
        if not 0 < self.group_count == self.member.length - self.count:
            fail(self.member, b"does not fit the number of copies")
        memory = zeroed(self.member.length * sizeof(Entrance), "B")
        self.memory, self.entrances = memory, <Entrance*>&memory[0]

    def originals(self):
        """Return an array of the vertices that are not copies."""
        vertices = zeroed(self.n, "i")
        cdef i32[::1] found = vertices
        cdef i64 v, count = 0
        for v in range(self.n):
            if original_of(self, v) == v:
                found[count] = v
                count += 1
        return vertices[:count]

    def with_copies(self, i64 v):
        cdef i64 i, group = group_of(self, v)
        cdef Entrances members
        if group == NO_GROUP:
            return [v]
        self.open_group(group, &members)
        return [members.items[i].vertex for i in range(members.count)]

    cdef int open_group(self, i64 group, Entrances* members) except -1 nogil:
        """Set `members` to the group's vertices, at no cost. Racing threads write equal values."""
        cdef i64 i, start = at(self.first, group), stop = at(self.first, group + 1)
        need(self.member, start, stop)
        for i in range(start, stop):
            if self.entrances[i].vertex != raw(self.member, i):
                self.entrances[i].vertex = raw(self.member, i)
        members[0] = Entrances(self.entrances + start, stop - start)
        return 0
