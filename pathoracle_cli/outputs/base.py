"""What the driver knows of any output."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from pathoracle_cli.kernels.search import KeptColumn, Sink
from pathoracle_cli.kernels.text import Labels
from pathoracle_cli.model.places import MatrixRows, Pairs, Places, RowError

if TYPE_CHECKING:
    from pathoracle_cli.kernels.maps import StoredShapes

OwnSink = TypeVar("OwnSink", bound=Sink)
Complain = Callable[[RowError], None]
Notify = Callable[[str], None]


class Fields(NamedTuple):
    """What each answer shows, beside its two ends and its distance."""

    labels: Labels
    scale: int
    """The factor that makes distances whole, unless the weights are too fine."""
    shows_path: bool
    sums: tuple[KeptColumn, ...]
    lists: tuple[KeptColumn, ...]
    """The kept columns of --sum and of --along."""
    shapes: StoredShapes | None

    def without_repeats(self) -> Fields:
        """Return these fields with no kept column twice, for an output that names its fields."""
        sums, lists = tuple(dict.fromkeys(self.sums)), tuple(dict.fromkeys(self.lists))
        return self._replace(sums=sums, lists=lists)

    def cells_without_answer(self) -> list[str]:
        """Return the cells that follow the two ends, in the text row of an unanswered pair."""
        path = [""] if self.shows_path else []
        return ["nan", *path, *("nan" for _ in self.sums), *("" for _ in self.lists)]

    def kept_names(self, others: Iterable[str]) -> list[str]:
        """Return column names for the sums and then the lists, unlike `others` and each other."""
        names = list(others)
        for prefix, columns in ("sum_", self.sums), ("along_", self.lists):
            for column in columns:
                name = column.about.name
                while name in names:
                    name = prefix + name
                names.append(name)
        return names[len(names) - len(self.sums) - len(self.lists) :]


class Output(Generic[OwnSink]):
    """A receiver of answers. Each task fills a sink, and sinks are delivered in the rows' order.

    `complain` is told of each row error, and may raise. Without it, only a NaN marks the error.
    `notify` is told what the rows leave out.
    """

    piece_bytes = 1 << 19
    """The size at which a sink is delivered, small enough for it to be still in the cache."""

    def __init__(self, complain: Complain | None, notify: Notify = lambda notice: None) -> None:
        self.complain, self.notify = complain, notify

    def complain_of(self, errors: Iterable[RowError]) -> None:
        if self.complain is not None:
            for error in errors:
                self.complain(error)

    def prepare_for(self, pairs: Pairs) -> None:
        """Prepare for a batch, before any of its rows is answered."""

    def new_sink(self) -> OwnSink:
        raise NotImplementedError

    def add_error(self, sink: OwnSink, row: int, error: RowError) -> None:
        """Add the row of a pair without an answer, if the output has such rows."""

    def deliver(self, sink: OwnSink) -> None:
        """Pass on what the sink holds, unless that is already in place, and empty the sink."""

    def warm_up(self) -> None:
        """Prepare for many rows, once so much has been asked that a pass over the index pays."""

    def finish(self) -> None:
        """End the output, after the last sink is delivered. This is not called after a failure."""


class CellOutput(Output[OwnSink]):
    """An output that writes a matrix row by row."""

    def begin(self, targets: Places) -> None:
        """Take the matrix's columns, before any of its rows."""

    def add_rows(self, sink: OwnSink, rows: MatrixRows, part: slice, full: int) -> int:
        """Add that part of the rows, until the sink has `full` bytes. Return where it stopped."""
        raise NotImplementedError
