"""What the vertices of a graph with attributes are called: their ids, or an attribute."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Mapping
from typing import Any

from pathoracle_cli.errors import InputError, WarningText
from pathoracle_cli.model.column_names import plain
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.readers.tables.values import label_of, text_of
from pathoracle_cli.system.messages import counted, option, printable, quoted

ID = "id"
"""What `--label` calls the ids, unless an attribute has that name."""
_NAME_LIKE = "name", "label", "sharedname", "title"
# This many values of each attribute that looks like a name are compared with the labels.
EXAMPLES = 20

Names = Mapping[Any, object]
"""The vertices' names, by their ids."""


class NodeNames:
    """Gathers the attribute that is `asked` for or, if none is, examples of name-like ones."""

    def __init__(self, name: str, asked: str | None) -> None:
        self.name, self.asked = name, asked
        self.notices: list[str] = []
        self._attributes: dict[str, dict[Hashable, Any] | None] = {}

    def wants(self, attribute: str) -> bool:
        if attribute not in self._attributes:
            self._attributes[attribute] = {} if self._matters(attribute) else None
        values = self._attributes[attribute]
        return values is not None and (self.asked is not None or len(values) < EXAMPLES)

    def add(self, key: Hashable, attributes: Mapping[Any, Any]) -> None:
        for attribute, value in attributes.items():
            if self.wants(str(attribute)) and text_of(value):
                values = self._attributes[str(attribute)]
                assert values is not None
                values[key] = value

    def labels(self, keys: Collection[Hashable], usual: Names) -> LabelList:
        """Return the nodes' labels. Without `--label` they are the format's `usual` names."""
        names = usual if self.asked is None else self._asked_names(self.asked, keys)
        owner: dict[bytes, Hashable] = {}
        for key in keys:
            label = label_of(names.get(key, key), f"{self.name}, a node")
            if label in owner:
                raise self._written_alike(label.decode(), owner[label], key)
            owner[label] = key
        if self.asked is None:
            self._point_out_names(usual)
        return LabelList.of(list(owner))

    def _matters(self, attribute: str) -> bool:
        if self.asked is None:
            return plain(attribute) in _NAME_LIKE
        return attribute.lower() == self.asked.lower()

    def _asked_names(self, asked: str, keys: Collection[Hashable]) -> Names:
        names = self._attributes.get(asked) or next(filter(None, self._attributes.values()), None)
        if names is None and asked.lower() == ID:
            return {}
        if names is None:
            have = ", ".join(map(quoted, list(self._attributes)[:20])) or "none"
            raise InputError(
                f"{self.name}: no node has a value of {quoted(asked)} for {option('label')}. The "
                f"attributes that they have: {have}."
            )
        if nameless := [key for key in keys if key not in names]:
            said = f"{counted(len(nameless), 'node')} without {quoted(asked)} called by the id"
            self.notices.append(WarningText(f"{said}, such as {quoted(str(nameless[0]))}"))
        return names

    def _written_alike(self, label: str, one: Hashable, other: Hashable) -> InputError:
        if self.asked is None:
            return InputError(
                f"two nodes of {self.name} are written alike, as 1, 1.0 and '1' are. Rename one."
            )
        return InputError(
            f"{self.name}: by {quoted(self.asked)}, the nodes {quoted(str(one))} and "
            f"{quoted(str(other))} are both called {quoted(label)}. Rename one, or choose another "
            f"{option('label')}."
        )

    def _point_out_names(self, usual: Names) -> None:
        for attribute, examples in self._attributes.items():
            for key, value in (examples or {}).items():
                label = str(usual.get(key, key))
                if text_of(value) != label:
                    self.notices.append(
                        f"the vertex {quoted(label)} has the {printable(attribute)} "
                        f"{quoted(text_of(value))}: pass {option('label', _as_typed(attribute))} "
                        "to call all by theirs"
                    )
                    return


def _as_typed(attribute: str) -> str:
    return attribute if attribute.isidentifier() else quoted(attribute)
