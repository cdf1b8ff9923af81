"""A table in a text file: where its data starts, what its schema is, and its rows' fields."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from pathoracle_cli.errors import InputError, WarningText
from pathoracle_cli.kernels.parsing import parse_reals
from pathoracle_cli.kernels.text import Kind, count_lines
from pathoracle_cli.model.arrays import Mask
from pathoracle_cli.model.column_names import find_weights
from pathoracle_cli.model.options import SEPARATORS
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.collectors import LabelCollector, NumberCollector, ValueCollector
from pathoracle_cli.readers.tables.header import may_omit_row_names, row_name
from pathoracle_cli.readers.tables.missing import missing_weight_advice
from pathoracle_cli.readers.tables.preamble import Preamble
from pathoracle_cli.readers.tables.roles import Roles, with_article
from pathoracle_cli.readers.tables.rows import RowCount, TextRows, whole_numbers
from pathoracle_cli.readers.tables.separators import Line, Sample, is_number, sample_table
from pathoracle_cli.readers.tables.table import Contents, Table, Wanted
from pathoracle_cli.system.messages import counted, quoted


class TextTable(Table):
    """A table whose schema is found from its first rows, which `text` must have read ahead.

    `width` is the most fields that a row may have, and with `exact_width` the least too.
    """

    def __init__(self, text: Text, roles: Roles, options: ReadOptions) -> None:
        self.text, self.name, self.roles, self.options = text, text.name, roles, options
        self.first_lines = self._sample_lines()
        self.dialect = self.first_lines.dialect
        self.width, self.exact_width = self.first_lines.width, True
        self.preamble = Preamble(self.first_lines, roles, options)
        self.sample = [line.fields for line in self.preamble.data]
        self.start = self._first_line_of_data()
        self.names = self._find_names()
        separator = next((k for k, v in SEPARATORS.items() if v == self.dialect.separator), None)
        self.kind = f"{roles.row} list, {separator or quoted(self.dialect.separator)}-separated"
        self._hashtag_rows = self._comments_like_rows = 0

    def read(self, wanted: Wanted) -> Contents:
        text, options, separator = self.text, self.options, self.dialect.separator
        labels, count = LabelCollector(wanted.labels), RowCount(text)
        numbers = {
            column: NumberCollector(text, options, separator, column, wanted)
            for column in sorted(wanted.numbers)
        }
        texts = {column: ValueCollector(column) for column in wanted.texts}
        for rows in self.data_rows(wanted):
            labels.add(rows)
            for number_collector in numbers.values():
                number_collector.add(rows)
            for text_collector in texts.values():
                text_collector.add(rows)
            count.add(len(rows), labels.count)
        if not count.rows:
            raise self._no_rows()

        # Spreadsheets put semicolons between fields just where the comma is the decimal mark.
        decimal = options.decimal or ("comma" if separator == ";" else None)
        found = {column: collector.finish() for column, collector in numbers.items()}
        about_numbers = [notice for collector in numbers.values() for notice in collector.notices]
        return Contents(
            labels=labels.labels(),
            vertices=labels.vertices(),
            numbers=found,
            texts={column: collector.finish(decimal) for column, collector in texts.items()},
            notices=self.comment_notices() + list(dict.fromkeys(about_numbers)),
        )

    def error(self, message: str) -> InputError:
        is_by_options = self.options.columns or self.options.weight or self.options.keep
        return self.text.error(None if is_by_options else self.start.number, message)

    def data_rows(self, wanted: Wanted) -> Iterator[TextRows]:
        """Yield the rows piece by piece, without comments. Raise if a row has the wrong width."""
        for piece in self.text.rows(self.dialect, self.start.offset, self.start.number):
            rows = TextRows.of(self.text, piece)
            if np.asarray(piece.kind)[: len(rows)].any():
                rows.require(
                    rows.kind != Kind.OPEN_QUOTE,
                    "a quote in {} is never closed. Close it, or double it inside quotes.",
                )
                rows = rows[(rows.kind == Kind.DATA) | self._is_hashtag_row(rows, wanted)]
            if len(rows):
                self._check_widths(rows, wanted)
                yield rows

    def numbers_in_each_row(self, wanted: Wanted) -> tuple[int, ...]:
        """Return the columns of numbers that no row may lack."""
        return tuple(column for column in wanted.numbers if column not in wanted.may_be_missing)

    def describe_width(self, width: int, wanted: Wanted) -> str:
        """Return what is wrong with a row of `width` fields, and the remedy."""
        other_width = f"has {width} fields, and the table has {self.width}."
        if width > self.width:
            return f"{other_width} Put a label that holds the separator in quotes."
        if any(column >= width for column in wanted.labels):
            return f"does not have both {self.roles.in_words}. Fix the line, or start it with #."
        if any(column >= width for column in self.numbers_in_each_row(wanted)):
            return f"has no weight. {missing_weight_advice()}"
        return f"{other_width} Fix the line."

    def _sample_lines(self) -> Sample:
        count = len(self.roles.names)
        given = [int(name) for name in self.options.columns[:count] if name.isdecimal()]
        sample = sample_table(self.text, self.options.separator, max([count, *given]))
        if not sample.data:
            raise self._no_rows()
        if not sample.width:
            first = sample.data[0]
            raise self.text.error(
                first.number,
                f"{quoted(first.written)} has one field, and {with_article(self.roles.row)} "
                "needs two. Separate them with spaces, tabs, commas, semicolons or |.",
            )
        return sample

    def _no_rows(self) -> InputError:
        message = f"there are no {self.roles.row}s. Check that this is the right file."
        return self.text.error(None, message)

    def _first_line_of_data(self) -> Line:
        """Return the first line below the title and the header. It may lie past the sample."""
        text, last_above = self.text, self.preamble.last_line
        if below := next((x for x in self.first_lines.lines if x.number > last_above), None):
            return below
        if text.is_all_in_head and len(text.sample) == len(text.head):
            message = f"there are no {self.roles.row}s below the header. Add some."
            raise text.error(last_above, message)
        return Line(text.first_line + count_lines(text.sample), len(text.sample), "", [], False)

    def _find_names(self) -> list[str] | None:
        above = self.preamble
        if above.header:
            names = self._with_row_names(above.header)
            # Between spaces, a missing field would shift the others.
            self.width, self.exact_width = len(names), self.dialect.separator == " "
            return names
        if above.comments and not above.konect and self.options.header is not False:
            return self._names_in_comment(above.comments[-1])
        return None

    def _with_row_names(self, header: Line) -> list[str]:
        """Return the header's names, with an empty one first if it omits R's row names."""
        numbers = [row_name(row, len(header.fields)) for row in self.sample]
        counts_up = bool(numbers) and numbers == list(range(1, len(numbers) + 1))
        if counts_up and may_omit_row_names(header.written):
            return ["", *header.fields]
        return header.fields

    def _names_in_comment(self, comment: str) -> list[str] | None:
        """Return the columns' names, if the comment gives them as SNAP and numpy.savetxt do."""
        written, separator = comment.lstrip("#% \t").rstrip(), self.dialect.separator
        readings = [written.split(separator.strip(" ") or None), re.split(r"[\s,]+", written)]
        if separator != " " and comment.startswith(f"#{separator}") and self._rows_are_numbered():
            readings.append(["#", *filter(None, readings[0])])
        for parts in readings:
            names = [name.strip() for name in parts]
            columns = self.roles.find(names) if len(names) == self.width else None
            # Three words may be prose, as in "edges from to".
            if columns and (
                len(names) != 3
                or max(columns) < len(columns)
                or find_weights(names)
                or names[0] == "#"
            ):
                return names
        return None

    def _rows_are_numbered(self) -> bool:
        """Return whether the first column is ascending whole numbers, so that `#` may name it."""
        numbers = whole_numbers(self.first_values(0))
        return numbers is not None and numbers == sorted(set(numbers))

    def _is_hashtag_row(self, rows: TextRows, wanted: Wanted) -> Mask:
        """Mark the comments to read as rows. They must fit the table, with no blank after #."""
        needed, first = wanted.labels + self.numbers_in_each_row(wanted)[:1], rows.first_field
        fits = (rows.kind == Kind.COMMENT) & (rows.width > max(needed, default=0))
        fits &= rows.width == self.width if self.exact_width else rows.width <= self.width
        fits &= (rows.sizes(first) > 1) & ~np.isin(rows.letters(first, 1), list(b" \t#%"))
        if wanted.numbers:
            written = fits & (rows.width > wanted.numbers[0])
            numbers = parse_reals(rows.rows, rows.column(wanted.numbers[0])[written])[0]
            fits[written] = ~np.isnan(numbers)
        is_row: Mask = fits & (rows.letters(first) == ord("#")) & self._may_have_hashtags(wanted)
        self._hashtag_rows += int(is_row.sum())
        self._comments_like_rows += int(fits.sum() - is_row.sum())
        return is_row

    def _may_have_hashtags(self, wanted: Wanted) -> bool:
        """Return whether there is a header, rows start with a label, and not all are numbers."""
        labels = [label for column in wanted.labels for label in self.first_values(column)]
        are_numbers = bool(labels) and all(map(is_number, labels))
        return self.preamble.header is not None and 0 in wanted.labels and not are_numbers

    def _check_widths(self, rows: TextRows, wanted: Wanted) -> None:
        needed = wanted.labels + self.numbers_in_each_row(wanted)
        least = max(needed, default=0) + 1
        if self.exact_width:
            # Only the last field may be missing, since any other would shift the rest.
            least = self.width - 1 if self.width - 1 in wanted.may_be_missing else self.width
        good = (rows.width >= least) & (rows.width <= self.width)
        if not good.all():
            i = int(good.argmin())
            fault = self.describe_width(int(rows.width[i]), wanted)
            raise self.text.error(rows.line(i), f"{rows.shown(i)} {fault}")

    def comment_notices(self) -> list[str]:
        row, notices = self.roles.row, list[str]()
        if self._hashtag_rows:
            notices.append(f"{counted(self._hashtag_rows, 'row')} starting with # read as {row}s")
        if self._comments_like_rows:
            notices.append(
                WarningText(
                    f"{counted(self._comments_like_rows, 'comment')} with the shape of "
                    f"{with_article(row)} skipped (put a label that starts with # or % in quotes)"
                )
            )
        return notices
