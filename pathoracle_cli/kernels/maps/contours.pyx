"""Traces what is inside on a canvas as polygons, by marching squares.

A ring passes between each pixel inside and each of its four neighbours outside, with the inside on
its left. So outer rings run counterclockwise and holes clockwise, as RFC 7946 wants. It keeps a
quarter of a pixel away from both, so no two rings come nearer than 0.35 of a pixel. Each is then
moved by less than half of that, and the polygons stay valid.
"""

cdef double CLEARANCE = 0.25
cdef double TOLERANCE = 0.15

cdef enum:
    EAST = 0
    WEST = 2

# The step to a pixel's neighbour on each side, counterclockwise from the east.
cdef int[4] ACROSS = [1, 0, -1, 0]
cdef int[4] UP = [0, 1, 0, -1]

cdef struct Corner:
    double column
    double row


cdef list polygons_on(Canvas canvas, i64 first_column, i64 stop_column, double turn):
    """Trace a range of columns, cut halfway to the next ones. `turn` is added to each longitude."""
    return Tracer(canvas, first_column, stop_column, turn).polygons()


@cython.final
cdef class Tracer:
    cdef Canvas canvas
    cdef i64 first_column, stop_column
    cdef double turn
    # For the east and the west side of each pixel: the polygon whose ring passes there, from 1.
    cdef i32[::1] owners
    cdef Corner* ring
    cdef i64 count, capacity
    cdef List pending

    def __init__(self, Canvas canvas, i64 first_column, i64 stop_column, double turn):
        self.canvas, self.turn = canvas, turn
        self.first_column, self.stop_column = first_column, stop_column
        self.owners = zeroed(2 * canvas.columns * canvas.rows, "i")

    def __dealloc__(self):
        free(self.ring)
        free(self.pending.items)

    cdef list polygons(self):
        """Scan the rows. An outer ring is first met on the way in, and a hole on the way out."""
        cdef i64 column, row, pixel, owner = 0
        cdef bint was_inside
        polygons = []
        for row in range(self.canvas.rows):
            was_inside = False
            for column in range(self.first_column, self.stop_column + 1):
                if self.is_inside(column, row) == was_inside:
                    continue
                was_inside, pixel = not was_inside, row * self.canvas.columns + column
                if was_inside:
                    if not self.owners[2 * pixel + 1]:
                        polygons.append([self.ring_from(column, row, WEST, len(polygons) + 1)])
                    owner = self.owners[2 * pixel + 1]
                elif not self.owners[2 * (pixel - 1)]:
                    polygons[owner - 1].append(self.ring_from(column - 1, row, EAST, owner))
        return polygons

    cdef inline bint is_inside(self, i64 column, i64 row) noexcept:
        return self.first_column <= column < self.stop_column and self.is_shaded(column, row)

    cdef inline bint is_shaded(self, i64 column, i64 row) noexcept:
        if not (0 <= column < self.canvas.columns and 0 <= row < self.canvas.rows):
            return False
        return self.canvas.pixels[row * self.canvas.columns + column] & INSIDE != 0

    cdef list ring_from(self, i64 first_column, i64 first_row, int first_side, i64 owner):
        cdef i64 column = first_column, row = first_row, ahead_column, ahead_row
        cdef int onward, side = first_side
        self.count = 0
        while not self.count or column != first_column or row != first_row or side != first_side:
            self.add_corner(column, row, side)
            if side == EAST or side == WEST:
                self.owners[2 * (row * self.canvas.columns + column) + (side == WEST)] = owner
            onward = (side + 1) % 4
            ahead_column, ahead_row = column + ACROSS[onward], row + UP[onward]
            if not self.is_inside(ahead_column, ahead_row):
                side = onward
            elif self.is_inside(ahead_column + ACROSS[side], ahead_row + UP[side]):
                column, row = ahead_column + ACROSS[side], ahead_row + UP[side]
                side = (side + 3) % 4
            else:
                column, row = ahead_column, ahead_row
        self.add_corner(column, row, side)
        return self.simplified()

    cdef int add_corner(self, i64 column, i64 row, int side) except -1:
        """Add a corner where a blurred picture is half shaded, which smooths the pixels' steps."""
        cdef i64 outer_column = column + ACROSS[side], outer_row = row + UP[side]
        cdef double inner = self.blurred(column, row), outer = self.blurred(outer_column, outer_row)
        cdef double share = 0.5
        if inner > outer and self.first_column <= outer_column < self.stop_column:
            share = min(max((inner - 0.5) / (inner - outer), CLEARANCE), 1 - CLEARANCE)
        if self.count == self.capacity:
            self.ring = <Corner*>resize(self.ring, (2 * self.count + 64) * sizeof(Corner))
            self.capacity = 2 * self.count + 64
        self.ring[self.count] = Corner(column + share * ACROSS[side], row + share * UP[side])
        self.count += 1
        return 0

    cdef double blurred(self, i64 column, i64 row) noexcept:
        cdef int across, up, total = 0
        for up in range(-2, 3):
            for across in range(-2, 3):
                if self.is_shaded(column + across, row + up):
                    total += (3 - abs(across)) * (3 - abs(up))
        return total / 81.0

    cdef list simplified(self):
        """Simplify the ring by Douglas–Peucker. `pending` has the corners to keep after `done`."""
        cdef i64 i, target, farthest, done = 0
        cdef double square, most
        points = [self.point_at(0)]
        add(&self.pending, self.count - 1)
        while self.pending.count:
            target, farthest, most = self.pending.items[self.pending.count - 1], 0, TOLERANCE**2
            for i in range(done + 1, target):
                square = square_to_segment(self.ring[i], self.ring[done], self.ring[target])
                if square > most:
                    farthest, most = i, square
            if farthest:
                add(&self.pending, farthest)
            else:
                points.append(self.point_at(target))
                done, self.pending.count = target, self.pending.count - 1
        return points

    cdef tuple point_at(self, i64 i):
        cdef double x = self.canvas.west + self.ring[i].column * self.canvas.pixel_width
        cdef double y = self.canvas.south + self.ring[i].row * self.canvas.pixel_height
        return in_degrees(Position(<i64>rint(x + self.turn), <i64>rint(y)))


cdef inline double square_to_segment(Corner point, Corner start, Corner end) noexcept:
    cdef double x = point.column - start.column, y = point.row - start.row
    cdef double across = end.column - start.column, up = end.row - start.row
    cdef double share = nearest_share(x, y, across, up)
    return (x - share * across) ** 2 + (y - share * up) ** 2
