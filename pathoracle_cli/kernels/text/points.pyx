"""Reads points in their plain forms. model/points.py has all others, and the messages."""

cdef extern from "<strings.h>" nogil:
    int strncasecmp(const char*, const char*, size_t)

cdef enum:
    # Further digits are below a nanometre.
    MOST_DIGITS = 18
    # A longer coordinate is not plain.
    LONGEST_COORDINATE = 40
    SCHEME_LENGTH = 4

cdef struct Field:
    const u8* text
    i64 length


@cython.final
cdef class PointList:
    """Points with their names and their lines. Point k has the id first_id + k."""

    cdef readonly object lats, lons, lines
    cdef readonly i64 first_id
    cdef TextBuilder names

    def __init__(self, i64 first_id):
        self.first_id, self.names = first_id, TextBuilder()
        self.lats, self.lons, self.lines = array("d"), array("d"), array("q")

    def __len__(self):
        return len(self.lats)

    def texts(self, Texts model):
        """Return the points' names as `Texts`."""
        return self.names.finish(model)

    def add(self, double lat, double lon, str name, i64 line):
        """Add a point, and return its id."""
        cdef bytes text = name.encode(errors="replace")
        self.names.add(text, len(text))
        self.lats.append(lat)
        self.lons.append(lon)
        self.lines.append(line)
        return self.first_id + len(self) - 1

    def extend(self, PointList other):
        self.names.extend(other.names)
        self.lats += other.lats
        self.lons += other.lons
        self.lines += other.lines

    def read_uris(self, Rows rows, i64 column, i32[::1] ids):
        """Give ids to the rows without a vertex that have `geo:LAT,LON` in that column."""
        cdef Found found = Found(self, rows)
        cdef const u8* comma
        cdef Field uri, lat, lon
        cdef i64 row
        for row in range(rows.count):
            uri = field_of(rows, row, column)
            if ids[row] != UNKNOWN or rows.kind[row] != DATA or uri.length <= SCHEME_LENGTH:
                continue
            comma = <const u8*>memchr(uri.text, c",", uri.length)
            if comma == NULL or strncasecmp(<const char*>uri.text, b"geo:", SCHEME_LENGTH):
                continue
            lat = Field(uri.text + SCHEME_LENGTH, comma - uri.text - SCHEME_LENGTH)
            lon = Field(comma + 1, uri.text + uri.length - comma - 1)
            if not memchr(lon.text, c",", lon.length) and found.add(row, lat, lon, ids):
                self.names.add(uri.text, uri.length)
        found.hand_over()

    def read_columns(self, Rows rows, columns, i64 width):
        """Return the id of each row's point, and the rows that have none and need a closer look.

        `columns` are those of the latitude, the longitude and the name, which may be None. A row
        with more fields than `width` may have been split at a decimal comma.
        """
        cdef i64 row, lat_column = columns[0], lon_column = columns[1]
        cdef i64 name_column = -1 if columns[2] is None else columns[2]
        cdef Found found = Found(self, rows)
        cdef Field name, lat, lon
        result, unsettled = array("i", [UNKNOWN]) * rows.count, []
        cdef i32[::1] ids = result
        for row in range(rows.count):
            lat, lon = field_of(rows, row, lat_column), field_of(rows, row, lon_column)
            name = field_of(rows, row, name_column)
            if rows.kind[row] != DATA or rows.first_field[row + 1] - rows.first_field[row] > width:
                unsettled.append(row)
            elif not found.add(row, lat, lon, ids):
                unsettled.append(row)
            elif name.length:
                self.names.add(name.text, name.length)
            else:
                add_uri(self.names, lat, lon)
        found.hand_over()
        return memoryview(result), unsettled


@cython.final
cdef class Found:
    """The points of some rows, on their way into a list."""

    cdef PointList points
    cdef Rows rows
    cdef double[::1] lats, lons
    cdef i64[::1] lines
    cdef i64 count, first_id

    def __init__(self, PointList points, Rows rows):
        self.points, self.rows, self.first_id = points, rows, points.first_id + len(points)
        self.lats, self.lons = array("d", [0]) * rows.count, array("d", [0]) * rows.count
        self.lines = array("q", [0]) * rows.count

    cdef inline bint add(self, i64 row, Field lat, Field lon, i32[::1] ids) noexcept:
        """Add the row's point if its coordinates are plain and possible, and say whether it did."""
        self.lats[self.count], self.lons[self.count] = degrees_in(lat), degrees_in(lon)
        if not (fabs(self.lats[self.count]) <= 90 and fabs(self.lons[self.count]) <= 180):
            return False
        self.lines[self.count] = self.rows.first_line + self.rows.line[row]
        ids[row] = self.first_id + self.count
        self.count += 1
        return True

    cdef hand_over(self):
        self.points.lats += self.lats.base[:self.count]
        self.points.lons += self.lons.base[:self.count]
        self.points.lines += self.lines.base[:self.count]


cdef inline Field field_of(Rows rows, i64 row, i64 column) noexcept nogil:
    """Return the row's field in the column, which is empty if the row has no such column."""
    cdef i64 field = rows.first_field[row] + column
    if column < 0 or field >= rows.first_field[row + 1]:
        return Field(NULL, 0)
    return Field(&rows.letters[rows.start[field]], rows.end[field] - rows.start[field])


cdef inline double degrees_in(Field field) noexcept nogil:
    """Parse digits, with perhaps a minus and a decimal point or comma. Anything else is NaN."""
    cdef i64 i, digits = 0, whole = -1
    cdef u64 mantissa = 0, divisor = 1
    cdef bint is_negative = field.length and field.text[0] == c"-"
    if field.length > LONGEST_COORDINATE:
        return NAN
    for i in range(is_negative, field.length):
        if <u8>(field.text[i] - 48) < 10:
            if digits < MOST_DIGITS:
                mantissa, digits = 10 * mantissa + field.text[i] - 48, digits + 1
                divisor *= 10 if whole >= 0 else 1
            elif whole < 0:     # only decimals can be left out
                return NAN
        elif whole < 0 and field.text[i] in b".,":
            whole = digits
        else:
            return NAN
    if not digits or whole == 0 or whole == digits:
        return NAN
    return (-1.0 if is_negative else 1.0) * <i64>mantissa / <i64>divisor


cdef inline int add_uri(TextBuilder names, Field lat, Field lon) except -1 nogil:
    """Add the name `geo:LAT,LON`, with the digits as they were written."""
    cdef u8[SCHEME_LENGTH + 2 * LONGEST_COORDINATE + 1] uri
    cdef i64 i, comma = SCHEME_LENGTH + lat.length, length = comma + 1 + lon.length
    memcpy(uri, <const char*>b"geo:", SCHEME_LENGTH)
    memcpy(uri + SCHEME_LENGTH, lat.text, lat.length)
    memcpy(uri + comma + 1, lon.text, lon.length)
    uri[comma] = c"."
    for i in range(length):
        uri[i] = c"." if uri[i] == c"," else uri[i]
    uri[comma] = c","
    return names.add(uri, length)


def rows_with_points(const i32[::1] sources, const i32[::1] targets, i64 first_id):
    """Return the rows that have an id in both columns, and a point's id in either."""
    cdef i64 row
    return [
        row for row in range(sources.shape[0])
        if min(sources[row], targets[row]) >= 0 and max(sources[row], targets[row]) >= first_id
    ]
