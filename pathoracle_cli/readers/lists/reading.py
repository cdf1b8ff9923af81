"""Reads a table of known labels or of points as it arrives: a batch of pairs, or a list."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from pathoracle_cli.kernels.text import Labels
from pathoracle_cli.model.options import FilePath
from pathoracle_cli.readers.lists.label_rows import LabelReader
from pathoracle_cli.readers.lists.lines import ListLines, PointUse, fields_of
from pathoracle_cli.readers.lists.point_schema import PointSchema, find_point_schema
from pathoracle_cli.readers.lists.rows import PlaceRows
from pathoracle_cli.readers.lists.schema import ListSchema, find_schema
from pathoracle_cli.readers.lists.top import LINES_OF_EVIDENCE, ColumnChoice, ListTop
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.stream.text import Text
from pathoracle_cli.readers.tables.roles import Roles
from pathoracle_cli.system.messages import option


@contextmanager
def open_list(
    path: FilePath,
    encoding: str | None,
    graph_encoding: str | None,
    on_idle: Callable[[], None] | None = None,
) -> Iterator[Text]:
    """Open a list as text. Without an `encoding`, what is not UTF-8 is read in the graph's."""
    with Source(path, on_idle) as source:
        text = Text(source, encoding, lenient=True)
        text.decoder.fallback = graph_encoding or text.decoder.fallback
        yield text


def read_list(
    text: Text,
    roles: Roles,
    labels: Labels,
    choices: Sequence[ColumnChoice] = (),
    notify: Callable[[str], None] | None = None,
    points: PointUse = PointUse.NEVER,
    amount: ColumnChoice | None = None,
) -> Iterator[PlaceRows]:
    """Yield a column of ids for each role, piece by piece.

    `choices` has an item for each role, or none. `amount` is given if the pairs stand for trips.
    """
    lines = ListLines(labels, len(roles.names), points)
    top = ListTop(text, lines)
    schema = _schema_of(top, roles, lines, choices)

    def tell(notice: str) -> None:
        if notify is not None:
            notify(f"{text.name}: {notice}")

    for notice in schema.notices:
        tell(notice)
    amounts = None
    if amount is not None:
        from pathoracle_cli.readers.lists.amounts import AmountReader, with_header_for

        schema = with_header_for(amount, schema, top) if isinstance(schema, ListSchema) else schema
        separator = schema.dialect.separator
        amounts = AmountReader(amount, top, schema.names, schema.columns, separator, tell)
    if isinstance(schema, PointSchema):
        from pathoracle_cli.readers.lists.point_rows import PointReader

        return PointReader(text, lines, schema, amounts).pieces(tell)
    return LabelReader(text, roles, lines, schema, amounts).pieces()


def _schema_of(
    top: ListTop, roles: Roles, lines: ListLines, choices: Sequence[ColumnChoice]
) -> ListSchema | PointSchema:
    """Find the list's schema. A table with both coordinates and labels is read for one of them."""
    of_points = find_point_schema(top, roles, lines, choices)
    if of_points is not None and lines.points is PointUse.BEFORE_LABELS:
        return of_points
    of_labels = find_schema(top, roles, lines, choices)
    if of_points is None:
        return of_labels
    has_labels = _has_labels_too(of_points, of_labels, top, lines)
    if has_labels and lines.takes_points:
        notice = (
            "its ids are vertices, so its coordinates were not read (to read those, leave the ids "
            f"out, or give {option(choices[0].option)} a column of names)"
        )
    elif lines.takes_points:
        return of_points
    elif has_labels:
        return of_labels
    else:
        notice = (
            "it has points, and the index has no coordinates (build it with "
            f"{option('coordinates')})"
        )
    return of_labels._replace(notices=(*of_labels.notices, notice))


def _has_labels_too(
    of_points: PointSchema, of_labels: ListSchema, top: ListTop, lines: ListLines
) -> bool:
    if not of_points.coordinate_columns.isdisjoint(of_labels.columns):
        return False
    below = [line for line in top.lines if line.end > of_points.offset][:LINES_OF_EVIDENCE]
    rows = [fields_of(line.written, of_labels.dialect) for line in below]
    if not rows:
        return of_labels.offset > 0
    # R's row names are in a column that the header lacks.
    width = of_labels.width_without_row_names
    return any(
        lines.has_places(row[1:] if len(row) - 1 == width else row, of_labels.columns)
        for row in rows
    )
