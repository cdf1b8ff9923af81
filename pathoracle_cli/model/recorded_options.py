"""The record of how a graph was read, which an index stores as `read_options`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

from pathoracle_cli.model.options import is_encoding
from pathoracle_cli.system.frozen import Frozen


class RecordedOptions(Frozen):
    """The options with which a graph was read. formats/index.md specifies each field.

    Nothing here is checked, since a later release may record a format or an encoding that this one
    lacks. Only a reader that has to follow the options judges them.
    """

    format: str = "auto"
    columns: str | None = None
    unweighted: bool = False
    encoding: str | None = None
    header: bool | None = None
    separator: str | None = None
    decimal: str | None = None
    directed: bool = False
    undirected: bool = False
    weight: str | None = None
    keep: str | None = None
    missing_weight: float | None = None
    label: str | None = None
    sheet: str | None = None
    profile: str | None = None
    profile_rules: str | None = None
    turns: bool = False
    coordinates: bool = False
    crs: str | None = None
    own_coordinates: bool = False
    layer: str | None = None
    tolerance: float | None = None
    listed_columns: list[str] | None = None
    listed_keep: list[str] | None = None
    """The `listed_` fields replace `columns` and `keep` if a name has a comma in it."""

    def with_names(self, option: str, names: str | Sequence[str | int] | None) -> Self:
        """Set `columns` or `keep` to a list of names, or to a text with commas between them."""
        text, listed = names, None
        if not (text is None or isinstance(text, str)):
            listed = list(map(str, text))
            text, listed = (None, listed) if "," in "".join(listed) else (",".join(listed), None)
        if option == "columns":
            return replace(self, columns=text, listed_columns=listed)
        return replace(self, keep=text, listed_keep=listed)

    @property
    def column_names(self) -> tuple[str, ...]:
        return _names(self.columns, self.listed_columns)

    @property
    def kept_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(_names(self.keep, self.listed_keep)))

    @property
    def weight_name(self) -> str | None:
        return self.weight or next(iter(self.column_names[2:]), None)

    @property
    def usable_encoding(self) -> str | None:
        """The graph's encoding if this Python has it. A list of its labels may share it."""
        return self.encoding if self.encoding and is_encoding(self.encoding) else None


def _names(text: str | None, listed: list[str] | None) -> tuple[str, ...]:
    return tuple(name.strip() for name in listed or (() if text is None else text.split(",")))
