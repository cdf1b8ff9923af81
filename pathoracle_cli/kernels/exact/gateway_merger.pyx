"""Merges the gateways of a place's entrances, which are mostly neighbours and share most."""

# A gateway of a place, by the best of its entrances. The leg includes that entrance's cost.
cdef struct MergedGateway:
    double leg
    i32 landmark
    i32 entrance


@cython.final
cdef class GatewayMerger:
    """One thread's merger of gateways on one side, with its scratch memory."""

    cdef StoredHierarchy tables
    cdef Lists* lists
    cdef MergedGateway* merged
    cdef i32[::1] merged_at

    def __init__(self, StoredHierarchy tables, int side):
        self.tables, self.lists = tables, &tables.sides[side].lists
        self.merged = <MergedGateway*>resize(NULL, tables.landmarks * sizeof(MergedGateway))
        self.merged_at = zeroed(tables.landmarks, "i")

    def __dealloc__(self):
        free(self.merged)

    cdef i64 merge(self, Entrances place) except -1 nogil:
        """Put the place's gateways in `merged`, and return how many there are.

        `merged_at` is never cleared: a landmark's entry counts only if the gateway there names it.
        """
        cdef MergedGateway* merged = self.merged
        cdef MergedGateway gateway
        cdef i64 i, entry, earlier, count = 0
        cdef Range own
        for i in range(place.count):
            gateway.entrance = place.items[i].vertex
            open_list(self.lists, gateway.entrance, &own)
            for entry in range(own.start, own.stop):
                gateway.leg = place.items[i].cost + raw_number(self.lists.distance, entry)
                gateway.landmark = raw(self.lists.landmark, entry)
                earlier = self.merged_at[gateway.landmark]
                if earlier >= count or merged[earlier].landmark != gateway.landmark:
                    self.merged_at[gateway.landmark], merged[count] = count, gateway
                    count += 1
                elif gateway.leg < merged[earlier].leg:
                    merged[earlier] = gateway
        return count
