"""What a reader needs to know of the user's options, and the checks that it can follow them."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from numbers import Real

from pathoracle_cli.errors import OptionError
from pathoracle_cli.model.options import (
    DECIMALS,
    FORMATS,
    NUMBERED_FORMATS,
    SEPARATORS,
    require_choice,
    require_encoding,
    require_number,
)
from pathoracle_cli.model.recorded_options import RecordedOptions
from pathoracle_cli.system.messages import option, quoted

# The limit in metres. A wider tolerance would join streets that run side by side, and be slow.
WIDEST_TOLERANCE = 100


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a graph or a table. None leaves a choice to the reader."""

    format: str = "auto"
    encoding: str | None = None
    sheet: str | None = None
    layer: str | None = None
    header: bool | None = None
    separator: str | None = None
    decimal: str | None = None
    columns: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    label: str | None = None
    weight: str | None = None
    unweighted: bool = False
    missing_weight: float | None = None
    directed: bool = False
    undirected: bool = False
    """Whether the user asked for two-way edges, and so needs no notice about one-way ones."""
    profile: str | None = None
    coordinates: bool = False
    """Whether the coordinates come from a table of their own, and not from the graph."""
    crs: str | None = None
    own_coordinates: bool = False
    """Whether to store the input's own coordinates, provided that it names their CRS."""
    tolerance: float | None = None

    @classmethod
    def of(cls, recorded: RecordedOptions) -> ReadOptions:
        """Return the recorded options, or raise an OptionError if no reader could follow them."""
        values = {field.name: getattr(recorded, field.name) for field in fields(cls)}
        options = cls(**values | {"columns": recorded.column_names, "keep": recorded.kept_names})
        _check_table_options(options, recorded)
        _check_other_options(options)
        return options

    @property
    def weight_name(self) -> str | None:
        return self.weight or next(iter(self.columns[2:]), None)

    @property
    def takes_own_coordinates(self) -> bool:
        """Whether the input must have coordinates, since the user has named their CRS."""
        return self.crs is not None and not self.coordinates

    @property
    def may_take_own_coordinates(self) -> bool:
        return self.takes_own_coordinates or (self.own_coordinates and not self.coordinates)

    @property
    def describes_table(self) -> bool:
        return bool(self.columns) or (self.header, self.separator) != (None, None)

    def require_no_layer_options(self, name: str) -> None:
        for key in "layer", "tolerance":
            if getattr(self, key) is not None:
                raise OptionError(f"{name} is no layer of lines. Leave out {option(key)}.")

    def require_applicable(
        self, name: str, *, has_node_attributes: bool, has_sheets: bool, is_map: bool = False
    ) -> None:
        """Refuse the options that would be ignored for this input, which is called `name`."""
        if self.label is not None and not has_node_attributes:
            raise OptionError(
                f"the vertices of {name} have no attributes for {option('label')} to choose from. "
                "It applies to GraphML, GEXF, GML and graph objects. Leave it out."
            )
        if self.sheet is not None and not has_sheets:
            raise OptionError(f"{name} is no workbook. Leave out {option('sheet')}.")
        if self.profile is not None and not is_map:
            raise OptionError(
                f"{name} is no OpenStreetMap file, and only those go with a {option('profile')}."
            )


def _check_table_options(given: ReadOptions, recorded: RecordedOptions) -> None:
    """Raise if the options of a table are wrong. `recorded` has the names as they were written."""
    require_choice("format", given.format, FORMATS)
    require_choice("separator", given.separator, SEPARATORS)
    require_choice("decimal", given.decimal, DECIMALS)
    require_encoding(given.encoding)
    names = given.columns
    if names and not (len(names) in (2, 3) and all(names) and len(set(names)) == len(names)):
        shown = quoted(str(recorded.listed_columns or recorded.columns))
        raise OptionError(
            f"{option('columns')} takes two or three different names or numbers, "
            f"SOURCE,TARGET[,WEIGHT], not {shown}."
        )
    if given.describes_table and given.format in NUMBERED_FORMATS:
        raise OptionError(
            f"{option('columns')}, {option('header')} and {option('separator')} apply to edge "
            f"lists, not to {option('format', given.format)}."
        )
    if given.weight is not None and (given.unweighted or len(names) == 3 or not given.weight):
        raise OptionError(
            f"{option('weight')} takes one name, and goes with neither "
            f"{option('unweighted', True)} nor a third name in {option('columns')}."
        )
    if not all(given.keep):
        shown = quoted(str(recorded.listed_keep or recorded.keep))
        raise OptionError(f"{option('keep')} takes NAME[,NAME...], not {shown}.")


def _check_other_options(given: ReadOptions) -> None:
    if "" in (given.label, given.sheet, given.layer):
        raise OptionError(
            f"{option('label')}, {option('sheet')} and {option('layer')} each take a name."
        )
    if (metres := given.tolerance) is not None:
        if not (isinstance(metres, Real) and 0 <= metres <= WIDEST_TOLERANCE):
            raise OptionError(
                f"{option('tolerance')} must be from 0 to {WIDEST_TOLERANCE} metres, not "
                f"{metres!r}."
            )
        if given.columns:
            raise OptionError(
                f"{option('tolerance')} joins lines by their shapes. Leave out {option('columns')}."
            )
    if given.crs == "":
        raise OptionError(f"{option('crs')} takes a code, such as EPSG:4326.")
    if given.missing_weight not in (None, math.inf):
        require_number("missing_weight", given.missing_weight, 0)
    if given.missing_weight is not None and given.unweighted:
        raise OptionError(
            f"{option('unweighted', True)} ignores all weights. Leave out "
            f"{option('missing_weight')}."
        )
