"""Numbers the labels of a graph in the order in which they first appear."""

cdef enum:
    # Slots are fetched this many labels before they are needed, so that cache misses overlap.
    LOOK_AHEAD = 16
    # Numbers below this have a table of their own, a quarter the size of the slots that they save.
    SMALL = 1 << 25

# Most labels fit in a slot, and then finding one touches nothing else.
cdef struct Slot:
    u64 prefix      # the first 8 bytes; a label has no zero byte
    u32 hash
    i32 vertex      # counted from 1; 0 is a free slot

SLOT = np.dtype([("prefix", "u8"), ("hash", "u4"), ("vertex", "i4")])


@cython.final
cdef class Interner:
    cdef Slot[::1] slots
    cdef i32[::1] by_number
    cdef u8[::1] text
    cdef i64[::1] first_byte
    cdef i64 hashed
    cdef readonly i64 count

    def __init__(self):
        self.slots, self.by_number = np.zeros(1024, SLOT), zeroed(SMALL, "i")
        self.text, self.first_byte = np.zeros(PADDING, np.uint8), np.zeros(1, np.int64)

    def labels(self):
        """Return all labels, as (text, first_byte)."""
        first_byte = np.array(self.first_byte[:self.count + 1])
        return np.array(self.text[:first_byte[self.count]]), first_byte

    def intern(self, Rows rows, const i32[::1] fields, i64 longest):
        """Return the vertex of each field, or None if any is empty or longer than `longest`."""
        cdef i64 i, start, length, count = fields.shape[0]
        self.reserve(count, 2 * rows.size)
        result = np.empty(count, np.int32)
        cdef i32[::1] vertices = result
        # A small number, or ~hash for any other label.
        cdef i64[::1] keys = np.zeros(count + LOOK_AHEAD, np.int64)
        cdef i64 key, mask = self.slots.shape[0] - 1
        with nogil:
            for i in range(count):
                start = rows.start[fields[i]]
                length = rows.end[fields[i]] - start
                if not 0 < length <= longest:
                    with gil:
                        return None
                key = plain_number(&rows.letters[start], length)
                keys[i] = key if 0 <= key < SMALL else ~hash_text(&rows.letters[start], length)
            for i in range(count):
                key = keys[i + LOOK_AHEAD]
                if key >= 0:
                    prefetch(&self.by_number[key])
                else:
                    prefetch(&self.slots[~key & mask])
                key = keys[i]
                if key >= 0 and self.by_number[key]:
                    vertices[i] = self.by_number[key] - 1
                    continue
                start = rows.start[fields[i]]
                length = rows.end[fields[i]] - start
                if key >= 0:
                    vertices[i] = self.append(&rows.letters[start], length)
                    self.by_number[key] = vertices[i] + 1
                else:
                    vertices[i] = self.find_or_add(&rows.letters[start], length, ~key)
        return result

    cdef inline i32 find_or_add(self, const u8* label, i64 length, u32 hash) except -1 nogil:
        cdef i64 start, mask = self.slots.shape[0] - 1, at = hash & mask
        cdef u64 prefix = load_word(label) & low_bytes(min(length, 8))
        cdef i32 v
        while self.slots[at].vertex:
            if self.slots[at].prefix == prefix and self.slots[at].hash == hash:
                v = self.slots[at].vertex - 1
                if length < 8:
                    return v
                start = self.first_byte[v]
                if self.first_byte[v + 1] - start == length and not memcmp(
                    &self.text[start], label, length
                ):
                    return v
            at = (at + 1) & mask
        self.hashed += 1
        self.slots[at] = Slot(prefix, hash, self.count + 1)
        return self.append(label, length)

    cdef inline i32 append(self, const u8* label, i64 length) except -1 nogil:
        cdef i64 start = self.first_byte[self.count]
        assert start + length <= self.text.shape[0]
        memcpy(&self.text[start], label, length)
        self.count += 1
        self.first_byte[self.count] = start + length
        return self.count - 1

    cdef reserve(self, i64 labels, i64 size):
        """Make room for `labels` new labels, of `size` bytes in all."""
        cdef Slot[::1] old = self.slots
        cdef i64 i, at, mask, hashed = self.hashed + labels
        labels += self.count + 1
        size += self.first_byte[self.count]
        if labels > self.first_byte.shape[0]:
            self.first_byte = np.concatenate((self.first_byte, np.empty(labels, np.int64)))
        if size > self.text.shape[0]:
            self.text = np.concatenate((self.text, np.empty(size, np.uint8)))
        if 3 * hashed > 2 * old.shape[0]:
            self.slots = np.zeros(1 << int(2 * hashed).bit_length(), SLOT)
            mask = self.slots.shape[0] - 1
            with nogil:
                for i in range(old.shape[0]):
                    if old[i].vertex:
                        at = old[i].hash & mask
                        while self.slots[at].vertex:
                            at = (at + 1) & mask
                        self.slots[at] = old[i]


def count_labels(i64 first, i64 count):
    """Return the labels of `count` numbers from `first` on, as (text, first_byte)."""
    letters = np.empty(count * len(str(first + count)) + 1, np.uint8)
    first_bytes = np.zeros(count + 1, np.int64)
    cdef u8[::1] text = letters
    cdef i64[::1] first_byte = first_bytes
    cdef i64 v
    with nogil:
        for v in range(count):
            first_byte[v + 1] = first_byte[v] + write_decimal(&text[first_byte[v]], first + v)
    return letters[:first_byte[count]], first_bytes


def hash_labels(const u8[::1] padded_text, const i64[::1] first_byte):
    result = np.empty(first_byte.shape[0] - 1, np.uint64)
    cdef u64[::1] hashes = result
    cdef i64 v
    with nogil:
        for v in range(hashes.shape[0]):
            hashes[v] = hash_text(&padded_text[first_byte[v]], first_byte[v + 1] - first_byte[v])
    return result
