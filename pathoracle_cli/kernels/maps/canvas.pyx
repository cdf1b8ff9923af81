"""A grid of pixels, on which streets are drawn and the land between them is shaded."""

# What a pixel is, as bits.
cdef enum:
    REACHED = 1     # on a street in reach
    BEYOND = 2      # on another street
    OPEN_LAND = 4   # far from all streets in reach
    INSIDE = 8
    FLOODED = 16

# A stroke is drawn in steps of at most this much of a pixel.
cdef double LONGEST_STEP = 0.7


@cython.final
cdef class Canvas:
    """A grid of pixels. Its owner sizes it, and keeps the streets in reach clear of its border."""

    # Pixel (column, row) is at (west + column × pixel_width, south + row × pixel_height).
    cdef double west, south, pixel_width, pixel_height
    cdef i64 columns, rows
    cdef u8* pixels
    cdef short* squares[3]      # scratch room for distances, with a value for each pixel
    cdef List flood

    def __dealloc__(self):
        free(self.pixels)
        free(self.flood.items)
        for i in range(3):
            free(self.squares[i])

    cdef int clear(self) except -1 nogil:
        cdef i64 i, size = self.columns * self.rows
        self.pixels = <u8*>resize(self.pixels, size)
        for i in range(3):
            self.squares[i] = <short*>resize(self.squares[i], size * sizeof(short))
        memset(self.pixels, 0, size)
        return 0

    cdef void draw(self, Stroke stroke, u8 kind) noexcept nogil:
        """Mark all four pixels around each point of the stroke, so a street in reach lies inside.

        The streets in reach are drawn first, and the others keep clear of them.
        """
        cdef double x = (stroke.x - self.west) / self.pixel_width
        cdef double y = (stroke.y - self.south) / self.pixel_height
        cdef double across = (stroke.to_x - stroke.x) / self.pixel_width
        cdef double up = (stroke.to_y - stroke.y) / self.pixel_height
        cdef double column, row, low = 0, high = 1
        cdef u8* pixel
        cdef u8* above
        cdef i64 step, steps
        clip(x, across, self.columns, &low, &high)
        clip(y, up, self.rows, &low, &high)
        if low > high:
            return
        steps = <i64>(max(fabs(across), fabs(up)) * (high - low) / LONGEST_STEP) + 1
        x, y = x + low * across, y + low * up
        across, up = across * (high - low) / steps, up * (high - low) / steps
        for step in range(steps + 1):
            column, row = x + step * across, y + step * up
            if not (0 <= column < self.columns - 1 and 0 <= row < self.rows - 1):
                continue
            pixel = self.pixels + <i64>row * self.columns + <i64>column
            above = pixel + self.columns
            if kind == REACHED or not (pixel[0] | pixel[1] | above[0] | above[1]) & REACHED:
                pixel[0] = pixel[1] = above[0] = above[1] = kind

    cdef void measure(self, u8 kind, int limit, short* squares) noexcept nogil:
        """Write each pixel's squared distance to one of `kind`, or anything above limit² if far.

        It goes along the columns, and then the rows. Each inner loop takes many pixels at once.
        """
        cdef i64 i, row, shift, width = self.columns, size = width * self.rows
        cdef const u8* pixels = self.pixels
        cdef short* heights = self.squares[2]
        cdef short far = limit + 1
        for i in range(size):
            heights[i] = 0 if pixels[i] & kind else far
        for row in range(1, self.rows):
            lower_to(heights + row * width, heights + (row - 1) * width, 1, width)
        for row in range(self.rows - 2, -1, -1):
            lower_to(heights + row * width, heights + (row + 1) * width, 1, width)
        for i in range(size):
            squares[i] = heights[i] = heights[i] * heights[i]
        for row in range(self.rows):
            i = row * width
            for shift in range(1, limit + 1):
                lower_to(squares + i, heights + i + shift, shift * shift, width - shift)
                lower_to(squares + i + shift, heights + i, shift * shift, width - shift)

    cdef int shade(self, int bridged, int margin) except -1 nogil:
        """Mark the pixels that are INSIDE. `bridged` and `margin` are in pixels.

        That is the streets in reach with a margin, and the gaps between them into which no circle
        of the radius `bridged` fits with room to spare. What lies nearer to another street is left
        out.
        """
        cdef i64 i, size = self.columns * self.rows
        cdef u8* pixels = self.pixels
        cdef short* to_reached = self.squares[0]
        cdef short* to_other = self.squares[1]
        cdef short open_from = bridged * bridged
        cdef short kept_from = (bridged - margin) * (bridged - margin)
        cdef bint is_lost
        self.measure(REACHED, bridged, to_reached)
        for i in range(size):
            pixels[i] |= OPEN_LAND if to_reached[i] > open_from else 0
        # A gap in which the circle barely fits would become a round hole, unlike any on a map.
        self.flip_specks(OPEN_LAND, OPEN_LAND, open_from)
        self.measure(OPEN_LAND, bridged - margin, to_other)
        for i in range(size):
            pixels[i] |= INSIDE if to_other[i] > kept_from else 0
        self.measure(BEYOND, bridged, to_other)
        for i in range(size):
            is_lost = (to_other[i] <= to_reached[i]) & (to_other[i] <= open_from)
            pixels[i] &= 255 - INSIDE if is_lost else 255
        return 0

    cdef int tidy(self, i64 least_hole) except -1 nogil:
        """Fill the holes of under `least_hole` pixels, and erase the islands without a street."""
        cdef i64 i, size = self.columns * self.rows
        cdef u8* pixels = self.pixels
        self.flip_specks(INSIDE, 0, least_hole)
        for i in range(size):
            if pixels[i] & (REACHED | INSIDE | FLOODED) == REACHED | INSIDE:
                self.flood_from(i, INSIDE)
        for i in range(size):
            pixels[i] &= 255 if pixels[i] & FLOODED else 255 - INSIDE
        return 0

    cdef int flip_specks(self, u8 kind, u8 value, i64 least) except -1 nogil:
        """Flip the bit `kind` in each inner patch of under `least` pixels where it is `value`."""
        cdef i64 i, k, size = self.columns * self.rows
        cdef u8* pixels = self.pixels
        for i in range(size):
            if pixels[i] & (kind | FLOODED) == value:
                self.flood_from(i, kind)
                # The border is in the patch of the first pixel.
                if i and self.flood.count < least:
                    for k in range(self.flood.count):
                        pixels[self.flood.items[k]] ^= kind
        for i in range(size):
            pixels[i] &= 255 - FLOODED
        return 0

    cdef int flood_from(self, i64 start, u8 kind) except -1 nogil:
        """List in `flood` the pixels joined to `start` by sides, and equal in the bit `kind`."""
        cdef i64 pixel, other, side, done = 0, size = self.columns * self.rows
        cdef i64[4] steps = [1, -1, self.columns, -self.columns]
        cdef u8* pixels = self.pixels
        cdef u8 wanted = pixels[start] & kind
        self.flood.count = 0
        pixels[start] |= FLOODED
        add(&self.flood, start)
        while done < self.flood.count:
            pixel, done = self.flood.items[done], done + 1
            for side in range(4):
                other = pixel + steps[side]
                if 0 <= other < size and pixels[other] & (kind | FLOODED) == wanted:
                    pixels[other] |= FLOODED
                    add(&self.flood, other)
        return 0


cdef inline void lower_to(short* values, const short* others, short more, i64 count) noexcept nogil:
    """Lower each values[i] to others[i] + more, if that is less."""
    cdef short offer
    cdef i64 i
    for i in range(count):
        offer = others[i] + more
        values[i] = offer if offer < values[i] else values[i]


cdef inline void clip(
    double start, double change, double size, double* low, double* high
) noexcept nogil:
    """Narrow two fractions of a stroke to where one of its coordinates is from 0 to `size`."""
    if min(start, start + change) >= 0 and max(start, start + change) <= size:
        return
    if change == 0:
        high[0] = -1
        return
    low[0] = max(low[0], min(-start / change, (size - start) / change))
    high[0] = min(high[0], max(-start / change, (size - start) / change))
