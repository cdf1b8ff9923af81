"""The labels of an index, and its other columns of texts."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.kernels.text.texts import Texts
from pathoracle_cli.model.columns import Coded
from pathoracle_cli.model.facts import KeptFacts
from pathoracle_cli.model.labels import LabelList
from pathoracle_cli.restoring.columns import read_column, read_numbers_of, read_starts, read_whole


def read_texts(file: IndexFile, owner: str) -> LabelList:
    """Those of the sections OWNER.text and OWNER.first_byte, as they were given."""
    stored = file[f"{owner}.text"]
    first_byte = read_starts(file, f"{owner}.first_byte", len(stored), least=1)
    text = np.empty(len(stored), np.uint8)
    Texts(stored, file[f"{owner}.first_byte"]).unescape_all(text, first_byte)
    text = text[: first_byte[-1]]
    try:
        text.tobytes().decode()
    except UnicodeDecodeError:
        raise file.damaged(f"the section {owner}.text is not UTF-8") from None
    if (text[first_byte[first_byte < len(text)]] & 0xC0 == 0x80).any():
        raise file.damaged(f"the section {owner}.first_byte cuts a letter in two")
    return LabelList(text, first_byte)


def read_coded(file: IndexFile, owner: str, length: int) -> Coded:
    texts = read_texts(file, owner)
    return Coded(read_numbers_of(file, f"{owner}.code", len(texts), length), texts)


def read_kept(file: IndexFile, owner: str, about: KeptFacts, length: int) -> Coded:
    """With a code for each arc, or for each dart of a multigraph."""
    column = read_coded(file, owner, length)
    column = replace(
        column,
        decimal=about.decimal,
        is_weight=bool(about.is_weight),
        equals_weights=about.equals_weights,
    )
    if about.no_number is not None:
        return column
    numbers = read_column(file, f"{owner}.size") / about.scale
    if len(numbers) != len(column.texts) or np.isnan(numbers).any():
        raise file.damaged(f"the section {owner}.size does not fit its texts")
    if f"{owner}.negative" in file:
        numbers *= 1 - 2 * read_whole(file, f"{owner}.negative", 2, len(numbers))
    return replace(column, numbers=numbers)
