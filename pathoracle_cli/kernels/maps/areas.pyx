"""The area around the streets in reach: they are drawn on a canvas, which is shaded and traced."""

# A metre, in units of latitude.
cdef double METRE = 90
# The streets in reach span this many pixels, unless a pixel would be smaller than LEAST_PIXEL. More
# pixels give a finer outline, and take longer.
cdef double PIXELS_ACROSS = 600
cdef double LEAST_PIXEL = 2 * METRE
# A gap between streets is shaded unless a circle fits in it whose radius is this share of their
# span, and at least this long. So a city's blocks are shaded, and its airport is not.
cdef double BRIDGED_SHARE = 0.025
cdef double LEAST_BRIDGED = 120 * METRE
# The width that is shaded beside a street: as a length, and the least in pixels.
cdef double MARGIN = 25 * METRE
cdef int LEAST_MARGIN = 2
# A hole of fewer pixels is filled, since it is a speck at any size that shows the whole area.
cdef i64 LEAST_HOLE = 40
# At the poles a degree of longitude has no length.
cdef double LEAST_ASPECT = 1e-4


@cython.final
cdef class AreaMaker:
    """Makes the area that a place reaches. It owns scratch memory, so each thread needs its own."""

    cdef StreetsInReach streets
    cdef BoxTree tree
    cdef Canvas canvas
    cdef List pieces
    cdef int bridged, margin    # in pixels
    cdef double date_line       # 0 or FULL_CIRCLE, whichever the canvas may meet

    def __init__(self, OneToAll search, BoxTree tree, StoredDarts darts, Incidence incidence):
        self.streets, self.tree = StreetsInReach(search, darts, incidence), tree
        self.canvas = Canvas()

    def __dealloc__(self):
        free(self.pieces.items)

    def polygons(self, PlaceTable table, i64 place, double radius):
        """Return the area as GeoJSON's polygons, each a list of rings, cut at the date line."""
        cdef Canvas canvas = self.canvas
        with nogil:
            self.streets.find(table, place, radius)
        if not self.streets.count:
            return []
        with nogil:
            self.lay_out_canvas()
            self.draw_streets()
            canvas.shade(self.bridged, self.margin)
            self.erase_off_the_earth()
            canvas.tidy(LEAST_HOLE)
        cdef double crossing = ceil((self.date_line - canvas.west) / canvas.pixel_width)
        cdef i64 cut = <i64>min(max(crossing, 0.0), <double>canvas.columns)
        western = polygons_on(canvas, 0, cut, FULL_CIRCLE - self.date_line)
        return western + polygons_on(canvas, cut, canvas.columns, -self.date_line)

    cdef int lay_out_canvas(self) except -1 nogil:
        """Size and clear the canvas, so that the date line lies halfway between two columns."""
        cdef Box box = box_around(self.streets.strokes, self.streets.count)
        cdef double aspect = max(aspect_at((box.south + box.north) / 2), LEAST_ASPECT)
        cdef double span = max((box.east - box.west) * aspect, box.north - box.south)
        cdef double height = max(span / PIXELS_ACROSS, LEAST_PIXEL)
        cdef double width = 2 * ceil(height / aspect / 2)
        self.bridged = <int>ceil(max(BRIDGED_SHARE * span, LEAST_BRIDGED) / height)
        self.margin = max(<int>(MARGIN / height), LEAST_MARGIN)
        self.date_line = FULL_CIRCLE if self.streets.centre.x >= HALF_CIRCLE else 0

        cdef i64 border = self.bridged + 4
        cdef double first_column = floor((box.west - self.date_line) / width) - border
        self.canvas.pixel_width, self.canvas.pixel_height = width, height
        self.canvas.west = self.date_line + (first_column + 0.5) * width
        self.canvas.south = box.south - border * height
        self.canvas.columns = <i64>((box.east - self.canvas.west) / width) + border + 1
        self.canvas.rows = <i64>((box.north - self.canvas.south) / height) + border + 1
        return self.canvas.clear()

    cdef int draw_streets(self) except -1 nogil:
        """Draw the streets in reach, and those others that a point could be snapped to."""
        cdef double east = self.canvas.west + self.canvas.columns * self.canvas.pixel_width
        cdef double north = self.canvas.south + self.canvas.rows * self.canvas.pixel_height
        cdef Piece piece
        cdef i64 i, k
        for i in range(self.streets.count):
            self.canvas.draw(self.streets.strokes[i], REACHED)
        self.pieces.count = 0
        self.tree.list_pieces(Box(self.canvas.west, self.canvas.south, east, north), &self.pieces)
        for i in range(self.pieces.count):
            self.tree.open_piece(self.pieces.items[i], &piece)
            if has_whole(self.streets, piece.edge):
                continue
            for k in range(piece.first, piece.stop):
                self.canvas.draw(stroke_of(&piece.outline, k, self.streets.centre), BEYOND)
        return 0

    cdef void erase_off_the_earth(self) noexcept nogil:
        """Erase the pixels whose outline could pass a pole, or meet itself on the far side."""
        cdef double x, y, width = self.canvas.pixel_width, height = self.canvas.pixel_height
        cdef i64 row, column, columns = self.canvas.columns
        cdef u8* pixels = self.canvas.pixels
        for row in range(self.canvas.rows):
            y = self.canvas.south + row * height
            if not height <= y <= HALF_CIRCLE - height:
                for column in range(columns):
                    pixels[row * columns + column] &= 255 - INSIDE
        for column in range(columns):
            x = self.canvas.west + column * width
            if fabs(x - self.streets.centre.x) > HALF_CIRCLE - width:
                for row in range(self.canvas.rows):
                    pixels[row * columns + column] &= 255 - INSIDE


cdef Box box_around(const Stroke* strokes, i64 count) noexcept nogil:
    cdef Box box = Box(INFINITY, INFINITY, -INFINITY, -INFINITY)
    cdef Stroke stroke
    cdef i64 i
    for i in range(count):
        stroke = strokes[i]
        box.west = min(box.west, stroke.x, stroke.to_x)
        box.east = max(box.east, stroke.x, stroke.to_x)
        box.south = min(box.south, stroke.y, stroke.to_y)
        box.north = max(box.north, stroke.y, stroke.to_y)
    return box
