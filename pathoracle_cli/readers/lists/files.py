"""Reads a file of a question: a batch or a list, as text or as a layer of points."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from pathoracle_cli.errors import OptionError
from pathoracle_cli.kernels.text import Labels
from pathoracle_cli.model.facts import Facts
from pathoracle_cli.model.options import Role
from pathoracle_cli.model.places import ListOptions
from pathoracle_cli.readers.gis.signatures import format_of_list
from pathoracle_cli.readers.lists.lines import PointUse
from pathoracle_cli.readers.lists.reading import open_list, read_list
from pathoracle_cli.readers.lists.rows import PlaceRows
from pathoracle_cli.readers.lists.top import ColumnChoice
from pathoracle_cli.readers.stream.source import Source
from pathoracle_cli.readers.tables.roles import PAIR, SOURCES, TARGETS
from pathoracle_cli.system.messages import option


class ListFile:
    """A file whose rows have a label or a point for each of these roles."""

    def __init__(self, path: str, roles: tuple[Role, ...], options: ListOptions) -> None:
        self._path, self._roles, self._options = path, roles, options
        self._name, self._unit = "", "line"
        self.total: int | None = None
        """The file's number of rows, estimated from the bytes so far. It is None for a pipe."""

    def where(self, line: int) -> str:
        return f"{self._name}, {self._unit} {line}"

    def pieces(
        self,
        labels: Labels,
        facts: Facts,
        takes_points: bool,
        on_idle: Callable[[], None] | None,
        before_layer: Callable[[], object],
    ) -> Iterator[PlaceRows]:
        """Yield the rows as they arrive. `before_layer` may refuse a layer before it is read."""
        options, count = self._options, 0
        kind = next(x for x in (PAIR, SOURCES, TARGETS) if x.ends == self._roles)
        given = {"source": options.source_column, "target": options.target_column}
        choices = [ColumnChoice(f"{role}_column", given[role]) for role in self._roles]
        has_trips = options.has_trips and kind is PAIR
        amount = ColumnChoice("amount", options.amount_column) if has_trips else None
        use = PointUse.NEVER
        if takes_points:
            is_own = not (facts.is_map or facts.has_listed_coordinates or facts.made_up_labels)
            use = PointUse.AFTER_LABELS if is_own else PointUse.BEFORE_LABELS
        graph_encoding = facts.read_options.usable_encoding
        with open_list(self._path, options.encoding, graph_encoding, on_idle) as text:
            self._name, source = text.name, text.source
            if kind is not PAIR and (format := self._layer_format(source)) is not None:
                before_layer()
                layer = self._read_layer(source, format, choices[0], len(labels))
                self.total, self._unit = len(layer.columns[0]), "row"
                yield layer
                return
            for rows in read_list(text, kind, labels, choices, options.notify, use, amount):
                count += len(rows.columns[0])
                self.total = source.size and max(count, count * source.size // source.position)
                yield rows

    def _layer_format(self, source: Source) -> str | None:
        format, key = format_of_list(source), f"{self._roles[0]}_layer"
        if getattr(self._options, key) is not None and format in (None, "parquet"):
            raise OptionError(
                f"{source.name} has no layers to choose from. Leave out {option(key)}."
            )
        return format

    def _read_layer(
        self, source: Source, format: str, names: ColumnChoice, first_id: int
    ) -> PlaceRows:
        from pathoracle_cli.readers.gis.files import LayerChoice
        from pathoracle_cli.readers.lists.point_layers import open_point_layer, read_point_layer

        options, key = self._options, f"{self._roles[0]}_layer"
        choice = LayerChoice(
            option=key,
            name=getattr(options, key),
            things="points",
            encoding=options.encoding,
            columns=("id",) if names.given is None else (names.given,),
        )
        layer = open_point_layer(source, format, choice)

        def tell(notice: str) -> None:
            if options.notify is not None:
                options.notify(f"{layer.name}: {notice}")

        return read_point_layer(layer, names, first_id, tell)
