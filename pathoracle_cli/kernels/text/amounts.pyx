"""Reads the amounts of a batch in their plain form. readers/lists/amounts.py has the others."""

cdef enum:
    LONGEST_PLAIN = 40


def read_amounts(Rows rows, i64 column, i64 most_fields, const i32[::1] ids, double most):
    """Return the amount of each row, and the rows that have an id and need a closer look."""
    result, unsettled = array("d", [0]) * rows.count, []
    cdef double[::1] amounts = result
    cdef double amount
    cdef i64 row, field, start
    for row in range(rows.count):
        if ids[row] < 0:
            continue
        field, amount = rows.first_field[row] + column, NAN
        if column < rows.first_field[row + 1] - rows.first_field[row] <= most_fields:
            start = rows.start[field]
            amount = plain_amount(&rows.letters[start], rows.end[field] - start)
        if amount <= most:
            amounts[row] = amount
        else:
            unsettled.append(row)
    return memoryview(result), unsettled


cdef double plain_amount(const u8* text, i64 length) except? -1:
    """Parse digits, with perhaps a decimal point between them. Return NaN for anything else."""
    cdef char[LONGEST_PLAIN + 1] copy
    cdef i64 i, points = 0
    cdef double whole = 0
    if not 0 < length <= LONGEST_PLAIN:
        return NAN
    for i in range(length):
        if text[i] == c"." and 0 < i < length - 1:
            points += 1
        elif <u8>(text[i] - 48) > 9:
            return NAN
        copy[i], whole = text[i], 10 * whole + (text[i] - 48)
    if not points and length <= 15:
        return whole
    copy[length] = 0
    return PyOS_string_to_double(copy, NULL, NULL) if points <= 1 else NAN
