"""The options of `build`, under the names of its flags, and the checks on their values."""

from __future__ import annotations

import codecs
import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, NamedTuple

from pathoracle_cli.errors import OptionError
from pathoracle_cli.system.limits import MOST_GATEWAYS, MOST_LEVELS, MOST_VERTICES
from pathoracle_cli.system.messages import quoted

Label = str | int
Role = Literal["source", "target"]
FilePath = str | os.PathLike[str]
PairSource = FilePath | Iterable[Sequence[Label]]
TurnSource = PairSource

# Each is read by the module of its name in readers/formats.
TABLE_FORMATS = "edges", "adjacency", "matrix", "xlsx", "parquet", "arrow", "tntp"
ATTRIBUTE_FORMATS = "graphml", "gexf", "gml", "pajek", "sif", "lgl"
NUMBERED_FORMATS = "dimacs", "metis", "mtx", "stp"
# These are read by readers/layers.
LAYER_FORMATS = "geojson", "geopackage", "shapefile", "flatgeobuf"
FORMATS = "auto", *TABLE_FORMATS, *ATTRIBUTE_FORMATS, *NUMBERED_FORMATS, "osm", *LAYER_FORMATS
# Each is a file in readers/osm/profiles. The first is the default.
PROFILES = "car", "bike", "foot"
SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DECIMALS = "point", "comma"
TUNINGS = "practical", "paper"
COMPRESSIONS = "zstd", "none"


class Construction(NamedTuple):
    module: str
    """In `oracles`. It has `build(job: Job) -> Oracle`."""
    options: tuple[str, ...]
    """Those that apply to it."""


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
# In metres: a point that is further from every edge has no answer.
USUAL_MAX_SNAP = 1000.0
# In metres. A wider one would join streets that only run side by side, and take long.
WIDEST_TOLERANCE = 100
LARGEST_K = 1000
SMALLEST_EPSILON = 1e-3
_REALS = "epsilon", "alpha", "beta"


def flag(name: str) -> str:
    return "-k" if name == "k" else "--" + name.replace("_", "-")


def require_whole(name: str, value: object, least: int, most: int) -> None:
    if value is not None and not (isinstance(value, Integral) and least <= int(value) <= most):
        raise OptionError(
            f"{flag(name)} must be a whole number from {least} to {most:,}, not {value!r}."
        )


def require_number(name: str, value: object, least: float) -> None:
    if value is not None and not (isinstance(value, Real) and least <= float(value) < math.inf):
        raise OptionError(f"{flag(name)} must be a number of at least {least:g}, not {value!r}.")


def require_limit(name: str, value: object) -> None:
    """A number of at least 0, or infinity for no limit."""
    require_number(name, None if value == math.inf else value, 0)


def as_written(number: float) -> float:
    """NumPy's float32 of 0.1 is 0.1 here, where `float` makes 0.10000000149 of it."""
    is_narrow = getattr(getattr(number, "dtype", None), "name", "") in ("float16", "float32")
    return float(str(number) if is_narrow else number)


def require_choice(name: str, value: object, choices: Iterable[str]) -> None:
    if value is not None and value not in tuple(choices):
        raise OptionError(f"{flag(name)} must be one of {', '.join(choices)}, not {value!r}.")


def require_encoding(name: str | None) -> None:
    try:
        if name is not None:
            "a".encode(name)
            codecs.getincrementaldecoder(name)
    except (LookupError, TypeError, ValueError):
        raise OptionError(
            f"there is no encoding {quoted(str(name))}. Try utf-8, utf-16, cp1252 or cp1251."
        ) from None


@dataclass(frozen=True)
class ReadOptions:
    """How to read a graph. None leaves a choice to the reader. An index records these."""

    format: str = "auto"
    columns: str | None = None
    unweighted: bool = False
    encoding: str | None = None
    header: bool | None = None
    separator: str | None = None
    decimal: str | None = None
    directed: bool = False
    undirected: bool = False
    """Whether that was said aloud, and so needs no notice."""
    weight: str | None = None
    keep: str | None = None
    missing_weight: float | None = None
    label: str | None = None
    sheet: str | None = None
    profile: str | None = None
    """Its name, or that of its file."""
    profile_rules: str | None = None
    """All of it, as JSON."""
    turns: bool = False
    """Whether --turns was given, so that loops and parallel edges matter."""
    coordinates: bool = False
    """Whether --coordinates was given."""
    crs: str | None = None
    own_coordinates: bool = False
    """Whether those that the input brings are taken up without --crs."""
    layer: str | None = None
    tolerance: float | None = None

    def __post_init__(self) -> None:
        require_choice("format", self.format, FORMATS)
        require_choice("separator", self.separator, SEPARATORS)
        require_choice("decimal", self.decimal, DECIMALS)
        require_encoding(self.encoding)
        names = self.column_names
        if self.columns is not None and not (
            len(names) in (2, 3) and all(names) and len(set(names)) == len(names)
        ):
            raise OptionError(
                "--columns takes two or three different names or numbers, "
                f"SOURCE,TARGET[,WEIGHT], not {quoted(self.columns)}."
            )
        if self.describes_table and self.format in NUMBERED_FORMATS:
            raise OptionError(
                "--columns, --header and --separator apply to edge lists, "
                f"not to --format {self.format}."
            )
        if self.weight is not None and (self.unweighted or len(names) == 3 or not self.weight):
            raise OptionError(
                "--weight takes one name, and goes with neither --unweighted nor a third name "
                "in --columns."
            )
        if self.keep is not None and not all(self.kept_names or [""]):
            raise OptionError(f"--keep takes NAME[,NAME...], not {quoted(self.keep)}.")
        if "" in (self.label, self.sheet, self.layer):
            raise OptionError("--label, --sheet and --layer each take a name.")
        if self.tolerance is not None:
            self._check_tolerance(self.tolerance)
        if self.crs == "":
            raise OptionError("--crs takes a code, such as EPSG:4326.")
        if self.missing_weight is not None:
            self._check_missing_weight(self.missing_weight)

    def _check_missing_weight(self, weight: float) -> None:
        if weight != math.inf:
            require_number("missing_weight", weight, 0)
        if self.unweighted:
            raise OptionError("--unweighted ignores all weights. Leave out --missing-weight.")
        # NumPy's numbers are welcome, but an index records plain ones.
        object.__setattr__(self, "missing_weight", as_written(weight))

    def _check_tolerance(self, metres: float) -> None:
        if not (isinstance(metres, Real) and 0 <= metres <= WIDEST_TOLERANCE):
            raise OptionError(
                f"--tolerance must be from 0 to {WIDEST_TOLERANCE} metres, not {metres!r}."
            )
        if self.columns is not None:
            raise OptionError("--tolerance joins lines by their shapes. Leave out --columns.")
        object.__setattr__(self, "tolerance", as_written(metres))

    def require_no_layer_options(self, name: str) -> None:
        for option in "layer", "tolerance":
            if getattr(self, option) is not None:
                raise OptionError(f"{name} is no layer of lines. Leave out {flag(option)}.")

    def require_applicable(
        self, name: str, *, has_node_attributes: bool, has_sheets: bool, is_map: bool = False
    ) -> None:
        """Refuse the options that would be ignored for an input of that name."""
        if self.label is not None and not has_node_attributes:
            raise OptionError(
                f"the vertices of {name} have no attributes for --label to choose from. It applies "
                "to GraphML, GEXF, GML and graph objects. Leave it out."
            )
        if self.sheet is not None and not has_sheets:
            raise OptionError(f"{name} is no workbook. Leave out --sheet.")
        if self.profile is not None and not is_map:
            raise OptionError(
                f"{name} is no OpenStreetMap file, and only those go with a --profile."
            )

    @property
    def column_names(self) -> list[str]:
        return [name.strip() for name in self.columns.split(",")] if self.columns else []

    @property
    def weight_name(self) -> str | None:
        return self.weight or next(iter(self.column_names[2:]), None)

    @property
    def kept_names(self) -> list[str]:
        return list(dict.fromkeys(map(str.strip, self.keep.split(",")))) if self.keep else []

    @property
    def takes_own_coordinates(self) -> bool:
        return self.crs is not None and not self.coordinates

    @property
    def may_take_own_coordinates(self) -> bool:
        """If the input names their system."""
        return self.takes_own_coordinates or (self.own_coordinates and not self.coordinates)

    @property
    def describes_table(self) -> bool:
        return (self.columns, self.header, self.separator) != (None, None, None)


@dataclass(frozen=True)
class OracleOptions:
    """What to build. None leaves a choice to the oracle."""

    oracle: str = "multilevel"
    tuning: str | None = None
    levels: int | None = None
    k: int | None = None
    epsilon: float | None = None
    landmarks: int | None = None
    gateways: int | None = None
    pairs: PairSource | None = None
    directed: bool | None = None
    seed: int = 0
    spanner: object = None
    alpha: float | None = None
    beta: float | None = None

    def __post_init__(self) -> None:
        require_choice("oracle", self.oracle or "", ORACLES)
        require_choice("tuning", self.tuning, TUNINGS)
        require_whole("levels", self.levels, 1, MOST_LEVELS)
        require_whole("k", self.k, 1, LARGEST_K)
        require_whole("landmarks", self.landmarks, 1, MOST_VERTICES)
        require_whole("gateways", self.gateways, 1, MOST_GATEWAYS)
        require_whole("seed", self.seed, 0, 2**63 - 1)
        require_number("epsilon", self.epsilon, SMALLEST_EPSILON)
        require_number("alpha", self.alpha, 1)
        require_number("beta", self.beta, 0)
        for name, value in vars(self).items():
            # NumPy's numbers are welcome, but an index records plain ones.
            if isinstance(value, Real) and name != "directed":
                object.__setattr__(self, name, float(value) if name in _REALS else round(value))
            takers = [oracle for oracle in ORACLES if name in ORACLES[oracle].options]
            if value is not None and takers and self.oracle not in takers:
                raise OptionError(
                    f"{flag(name)} does not apply to --oracle {self.oracle}. "
                    f"Leave it out, or choose {' or '.join(takers)}."
                )
        if self.as_printed and self.counts:
            raise OptionError(
                f"{flag(next(iter(self.counts)))} does not apply to --tuning paper, where the "
                "paper sets their number."
            )
        if self.oracle == "pairs" and self.pairs is None:
            raise OptionError("--oracle pairs needs --pairs FILE, the pairs to answer.")
        if (self.spanner is None) != (self.alpha is None) or (self.beta and self.spanner is None):
            raise OptionError(
                "--spanner FILE and --alpha A go together, with --beta B if it is not 0: "
                "no distance in FILE is more than A × that in the graph + B."
            )
        if self.spanner is not None and self.k is not None:
            raise OptionError("-k is for finding a spanner, and --spanner gives one. Leave it out.")

    @property
    def as_printed(self) -> bool:
        return self.tuning == "paper"

    @property
    def counts(self) -> dict[str, int]:
        """Of landmarks and of gateways, as far as they were given."""
        asked = {"landmarks": self.landmarks, "gateways": self.gateways}
        return {name: count for name, count in asked.items() if count is not None}
