"""What the user asks of a build."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, cast

from pathoracle_cli.errors import OptionError
from pathoracle_cli.model.options import (
    COMPRESSIONS,
    PROFILES,
    FilePath,
    PairSource,
    TurnSource,
    as_written,
    require_choice,
)
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.oracles.options import OracleOptions
from pathoracle_cli.readers.options import ReadOptions
from pathoracle_cli.readers.osm.profile import load_profile
from pathoracle_cli.system.files import require_writable
from pathoracle_cli.system.messages import option, printable
from pathoracle_cli.system.work import Progress


@dataclass(frozen=True, eq=False, kw_only=True)
class BuildRequest:
    """The arguments of `build`, as they were given. None means that an option was left out."""

    graph: object
    output: FilePath
    oracle: str | None = None
    tuning: str | None = None
    levels: int | None = None
    k: int | None = None
    epsilon: float | None = None
    landmarks: int | None = None
    gateways: int | None = None
    pairs: PairSource | None = None
    spanner: object = None
    alpha: float | None = None
    beta: float | None = None
    directed: bool | None = None
    profile: FilePath | None = None
    turns: TurnSource | None = None
    changes: object = None
    coordinates: object = None
    crs: object = None
    layer: str | None = None
    tolerance: float | None = None
    seed: int | None = None
    threads: int | None = None
    compress: str | None = None
    format: str = "auto"
    columns: str | Sequence[str | int] | None = None
    weight: str | int | None = None
    keep: str | Sequence[str | int] | None = None
    label: str | None = None
    sheet: str | int | None = None
    unweighted: bool = False
    missing_weight: float | None = None
    encoding: str | None = None
    header: bool | None = None
    separator: str | None = None
    decimal: str | None = None
    progress: Progress | None = None

    def record(self) -> RecordedOptions:
        """Return the options for reading the graph in the plain form that an index stores."""
        profile = self.profile
        plain = RecordedOptions(
            format=self.format,
            unweighted=bool(self.unweighted),
            encoding=self.encoding,
            header=None if self.header is None else bool(self.header),
            separator=self.separator,
            decimal=self.decimal,
            directed=bool(self.directed),
            undirected=self.directed is not None and not self.directed,
            weight=_text(self.weight),
            missing_weight=_number(self.missing_weight),
            sheet=_text(self.sheet),
            label=_text(self.label),
            profile_rules=None if profile is None else load_profile(profile).as_text(),
            profile=None if profile is None else printable(os.path.basename(profile)),
            turns=self.turns is not None,
            coordinates=self.coordinates is not None,
            crs=_text(self.crs),
            layer=_text(self.layer),
            tolerance=_number(self.tolerance),
        )
        recorded = plain.with_names("columns", self.columns).with_names("keep", self.keep or None)
        ReadOptions.of(recorded)  # for its checks
        return recorded

    @property
    def oracle_options(self) -> dict[str, Any]:
        """The options that were given for the oracle, apart from `directed`."""
        names = [field.name for field in fields(OracleOptions) if field.name != "directed"]
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def check_files(self) -> None:
        """Raise before the work starts if the index could not be written."""
        require_choice("compress", self.compress, COMPRESSIONS)
        inputs = [self.graph, self.pairs, self.spanner, self.turns, self.coordinates, self.changes]
        inputs += [] if self.profile in PROFILES else [self.profile]
        if os.fspath(self.output) == "-":
            raise OptionError(
                f"an index cannot go to standard output. Give {option('output')} the name of a "
                "file."
            )
        if sum(isinstance(source, str) and source == "-" for source in inputs) > 1:
            raise OptionError("only one of the inputs can come from standard input.")
        require_writable(os.fspath(self.output), *inputs)


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def _number(value: Any) -> Any:
    """Return a number, such as NumPy's, as a plain float. Leave the rest for the checks."""
    return as_written(cast("float", value)) if isinstance(value, Real) else value
