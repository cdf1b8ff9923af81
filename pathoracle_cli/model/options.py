"""The values that options can have, and the checks on them that all front ends share."""

from __future__ import annotations

import codecs
import math
import os
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import Literal, NamedTuple

from pathoracle_cli.errors import OptionError
from pathoracle_cli.system.limits import MOST_THREADS, usable_cores
from pathoracle_cli.system.messages import option, quoted

Label = str | int
Role = Literal["source", "target"]
FilePath = str | os.PathLike[str]
PairSource = FilePath | Iterable[Sequence[Label]]
TurnSource = PairSource

# Each of these formats is read by a module in readers/graphs/formats.
TABLE_FORMATS = "edges", "adjacency", "matrix", "xlsx", "parquet", "arrow", "tntp"
ATTRIBUTE_FORMATS = "graphml", "gexf", "gml", "pajek", "sif", "lgl"
NUMBERED_FORMATS = "dimacs", "metis", "mtx", "stp"
# The formats of layers are read by readers/gis.
LAYER_FORMATS = "geojson", "geopackage", "shapefile", "flatgeobuf"
FORMATS = "auto", *TABLE_FORMATS, *ATTRIBUTE_FORMATS, *NUMBERED_FORMATS, "osm", *LAYER_FORMATS
# Each profile is a file in readers/osm/profiles. The first is the default.
PROFILES = "car", "bike", "foot"
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DECIMALS = "point", "comma"
TUNINGS = "practical", "paper"
COMPRESSIONS = "zstd", "none"


class Construction(NamedTuple):
    module: str
    """The module in `oracles` that has the function `build(job: Job) -> Oracle`."""
    options: tuple[str, ...]
    """The options that apply to this oracle."""


_TUNING_OPTIONS = "tuning", "landmarks", "gateways"
_LEVEL_OPTIONS = *_TUNING_OPTIONS, "levels"
ORACLES = {
    "multilevel": Construction("paper.multilevel", _LEVEL_OPTIONS),
    "exact": Construction("exact.construction", ("landmarks", "directed")),
    "basic": Construction("paper.basic", (*_TUNING_OPTIONS, "k")),
    "loglog": Construction("paper.loglog", _TUNING_OPTIONS),
    "spanner": Construction("paper.spanner", (*_LEVEL_OPTIONS, "k", "spanner", "alpha", "beta")),
    "alpha-beta": Construction("paper.alpha_beta", (*_LEVEL_OPTIONS, "k", "epsilon")),
    "pairs": Construction("paper.pairs", ("pairs", "directed")),
    "thorup-zwick": Construction("paper.thorup_zwick", ("k",)),
}
# A point that is more than this many metres from every edge has no answer.
USUAL_MAX_SNAP = 1000.0


def require_whole(name: str, value: object, least: int, most: int) -> None:
    if value is not None and not (isinstance(value, Integral) and least <= int(value) <= most):
        raise OptionError(
            f"{option(name)} must be a whole number from {least} to {most:,}, not {value!r}."
        )


def require_number(name: str, value: object, least: float) -> None:
    if value is not None and not (isinstance(value, Real) and least <= float(value) < math.inf):
        raise OptionError(f"{option(name)} must be a number of at least {least:g}, not {value!r}.")


def require_limit(name: str, value: object) -> None:
    """Raise an OptionError unless the value is a number of at least 0, or infinity (no limit)."""
    require_number(name, None if value == math.inf else value, 0)


def as_written(number: float) -> float:
    """Convert a number as it prints: a float32 of 0.1 gives 0.1, and not 0.10000000149."""
    is_narrow = getattr(getattr(number, "dtype", None), "name", "") in ("float16", "float32")
    return float(str(number) if is_narrow else number)


def require_choice(name: str, value: object, choices: Iterable[str]) -> None:
    if value is not None and value not in tuple(choices):
        raise OptionError(f"{option(name)} must be one of {', '.join(choices)}, not {value!r}.")


def is_encoding(name: str) -> bool:
    """Tell whether this Python has a text encoding of that name."""
    try:
        "a".encode(name)
        codecs.getincrementaldecoder(name)
    except (LookupError, TypeError, ValueError):
        return False
    return True


def require_encoding(name: str | None) -> None:
    if name is not None and not is_encoding(name):
        raise OptionError(
            f"there is no encoding {quoted(str(name))}. Try utf-8, utf-16, cp1252 or cp1251."
        )


def thread_count(threads: int | None) -> int:
    """Return the number of threads asked for, or else that of the usable cores."""
    if threads is not None:
        require_whole("threads", threads, 1, MOST_THREADS)
        return threads
    return usable_cores()
