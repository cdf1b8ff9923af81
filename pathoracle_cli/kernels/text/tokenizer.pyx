"""Splits UTF-8 text into rows and fields. Every reader goes through here."""

cdef enum:
    # What a byte can do, as bits.
    BLANK = 1
    ENDS_FIELD = 2
    ENDS_LINE = 4
    OPENS_COMMENT = 8
    MAY_OPEN_NOTE = 16
    # What `split_row` and `quoted_field` may return in place of a position.
    NEEDS_MORE = -1
    NOT_QUOTED = -2

# What a spreadsheet shows, and saves, for a formula that fails: in English, and for a failed
# look-up in some other languages.
SPREADSHEET_ERRORS = (
    "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#ERROR!", "#NV", "#N/D", "#N/B", "#Н/Д",
)
cdef bytes ERROR_TEXT = "".join([f"{error} " for error in SPREADSHEET_ERRORS]).encode()
cdef const char* ERRORS = ERROR_TEXT


cdef object unset(i64 count, str code):
    return view_array((count,), 1 if code == "B" else 4, code)


@cython.final
cdef class Rows:
    """The rows of a piece of text that ends at the end of a line.

    Row r has the fields first_field[r] to first_field[r + 1], less any empty ones at its end.
    Field f is text[start[f]:end[f]], without its quotes and the blanks around it. Comments are
    rows too, of their own kind, since only a reader knows what they mean.

    Unless the text is `final`, a row whose quote is still open is left for the next piece:
    `consumed` says where it starts.
    """

    def __init__(self, bytes raw, dialect, i64 first_line=1, bint final=True):
        self.raw, self.size, self.first_line, self.final = raw, len(raw), first_line, final
        padded = raw + b"\n" * PADDING
        self.source, self.text = padded, bytearray(padded)
        self.letters = self.text
        self.start, self.end = unset(self.size + 2, "i"), unset(self.size + 2, "i")
        cdef i64 most_rows = count_lines(raw) + 2
        self.first_field, self.line = unset(most_rows, "i"), unset(most_rows, "i")
        self.offset, self.kind = unset(most_rows, "i"), unset(most_rows, "B")
        self.separator = ord(dialect.separator) if dialect.separator != " " else 0
        self.quote, self.keep_blank = ord(dialect.quote), dialect.keep_blank
        self.notes_from = dialect.notes_from
        for letter in map(ord, " \t\v\f"):
            self.role[letter] = BLANK if self.separator else BLANK | ENDS_FIELD
        if self.separator:
            self.role[self.separator] = ENDS_FIELD
        self.role[c"\n"] = self.role[c"\r"] = ENDS_LINE | ENDS_FIELD
        for letter in map(ord, dialect.comments):
            self.role[letter] |= OPENS_COMMENT
        self.role[ord("#")] |= MAY_OPEN_NOTE
        with nogil:
            self.split()

    def fields(self, i64 row, i64 most=1 << 31):
        cdef i64 first = self.first_field[row]
        return [self.field(f) for f in range(first, min(self.first_field[row + 1], first + most))]

    def field(self, i64 field):
        return self.text[self.start[field]:self.end[field]].decode(errors="surrogateescape")

    def line_number(self, i64 row):
        return self.first_line + self.line[row]

    def line_text(self, i64 row):
        """Return the first line of the row, as it was written."""
        return self.raw[self.offset[row]:self.rest_of_line(self.offset[row])]

    cdef int split(self) except -1 nogil:
        cdef i64 at = 0, stop, first, lines
        while at < self.size:
            first, lines = self.field_count, self.line_count
            self.first_field[self.count], self.offset[self.count] = first, at
            self.line[self.count] = lines
            stop = self.split_row(at)
            if stop == NEEDS_MORE:
                self.field_count, self.line_count = first, lines
                break
            while self.field_count > first and (
                self.start[self.field_count - 1] == self.end[self.field_count - 1]
            ):
                self.field_count -= 1
            self.count += self.field_count > first or self.keep_blank
            self.line_count += 1
            at = stop + 1 + (self.source[stop] == c"\r" and self.source[stop + 1] == c"\n")
        self.first_field[self.count] = self.field_count
        self.consumed = min(at, self.size)
        return 0

    cdef inline i64 split_row(self, i64 at) except -2 nogil:
        """Add the fields of one row, and return where its line ends."""
        cdef i64 start, end, column = 0
        cdef u8 letter
        at = self.skip_blanks(at)
        self.kind[self.count] = DATA
        if self.role[self.source[at]] & OPENS_COMMENT and not self.is_spreadsheet_error(at):
            self.kind[self.count] = COMMENT
        while True:
            start, letter = at, self.source[at]
            end = self.quoted_field(at) if letter == self.quote else NOT_QUOTED
            if end == NEEDS_MORE:
                return NEEDS_MORE
            if end != NOT_QUOTED:
                at = end
            else:
                if column >= self.notes_from and letter == c"#":
                    return self.rest_of_line(at)
                if column >= self.notes_from and letter == c"{":
                    at = self.rest_of_line(at)
                at = end = self.field_end(at, column)
                if self.source[at] == c"#":
                    at = self.rest_of_line(at)
                while end > start and self.role[self.source[end - 1]] & BLANK:
                    end -= 1
                self.start[self.field_count], self.end[self.field_count] = start, end
            self.field_count += 1
            column += 1
            if self.role[self.source[at]] & ENDS_LINE:
                return at
            at = self.skip_blanks(at + 1)

    cdef bint is_spreadsheet_error(self, i64 at) noexcept nogil:
        """Return whether the field at `at` is `#N/A` or the like, which opens no comment."""
        cdef const char* error = ERRORS
        cdef i64 size
        cdef u8 after
        if self.source[at] != c"#" or self.role[self.source[at + 1]] & (BLANK | ENDS_FIELD):
            return False
        while error[0]:
            size = strchr(error, c" ") - error
            if at + size <= self.size and memcmp(&self.source[at], error, size) == 0:
                after = self.source[at + size]
                # Nor may a reader that has yet to find the separator take the error for a comment.
                return self.role[after] & ENDS_FIELD or after in b",;|"
            error += size + 1
        return False

    cdef inline i64 field_end(self, i64 at, i64 column) except -1 nogil:
        """Return where a field ends: at a separator, a line end, or the note in `1,2 # note`."""
        cdef i64 start = at
        while True:
            while not self.role[self.source[at]] & (ENDS_FIELD | MAY_OPEN_NOTE):
                at += 1
            if self.role[self.source[at]] & ENDS_FIELD or (
                column + 1 >= self.notes_from
                and at > start
                and self.role[self.source[at - 1]] & BLANK
                and c"0" <= self.source[start] <= c"9"
            ):
                return at
            at += 1

    cdef inline i64 skip_blanks(self, i64 at) except -1 nogil:
        while self.role[self.source[at]] & BLANK:
            at += 1
        return at

    cdef i64 rest_of_line(self, i64 at) except -1 nogil:
        while not self.role[self.source[at]] & ENDS_LINE:
            at += 1
        return at

    cdef i64 quoted_field(self, i64 at) except -3 nogil:
        """Record a field in quotes, and return the position of what ends it.

        A quote that does not close at the end of a field is part of the text, as in
        `"Weird Al" Yankovic`. If it does not close on its line either, the row is marked.
        """
        cdef i64 close = at + 1, after, lines = 0, end = at + 1
        cdef u8 letter
        while close < self.size:
            letter = self.source[close]
            if letter == self.quote:
                if self.source[close + 1] != self.quote:
                    break
                close += 1
            elif self.role[letter] & ENDS_LINE:
                if self.kind[self.count] != DATA:
                    return NOT_QUOTED
                lines += letter == c"\n" or self.source[close + 1] != c"\n"
            close += 1
        if close >= self.size and not self.final:
            return NEEDS_MORE
        after = self.skip_blanks(close + 1) if self.separator else close + 1
        if close >= self.size or not self.role[self.source[after]] & ENDS_FIELD:
            if (lines or close >= self.size) and self.kind[self.count] == DATA:
                self.kind[self.count] = OPEN_QUOTE
            return NOT_QUOTED
        at += 1
        self.start[self.field_count] = at
        while at < close:
            self.letters[end] = self.source[at]
            end += 1
            at += 1 + (self.source[at] == self.quote)
        self.end[self.field_count] = end
        self.line_count += lines
        return after


def count_lines(bytes text):
    """Return how many lines end in the text, with LF, CR or both."""
    cdef const u8* letters = text
    cdef i64 i, size = len(text)
    cdef int count = 0
    # Without branches the compiler takes 16 bytes at a time. A zero follows the last.
    for i in range(size):
        count += <u8>(letters[i] == c"\n") | <u8>((letters[i] == c"\r") & (letters[i + 1] != c"\n"))
    return count
