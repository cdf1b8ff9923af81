"""The sections that hold a list of texts: OWNER.text, OWNER.first_byte and perhaps OWNER.code."""

from __future__ import annotations

import numpy as np

from pathoracle_cli.index.columns import read_numbers_of, read_starts
from pathoracle_cli.index.reader import IndexFile
from pathoracle_cli.index.sections.graph import Arrays
from pathoracle_cli.kernels.text import Texts, spell_texts
from pathoracle_cli.model.arrays import Bytes, Ints, Longs, ints, positions_in
from pathoracle_cli.model.columns import DictionaryColumn
from pathoracle_cli.model.labels import LabelList


def read_texts(file: IndexFile, owner: str) -> LabelList:
    """Read the texts of the sections OWNER.text and OWNER.first_byte, as they were given."""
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


def read_dictionary(file: IndexFile, owner: str, length: int) -> DictionaryColumn:
    texts = read_texts(file, owner)
    return DictionaryColumn(read_numbers_of(file, f"{owner}.code", len(texts), length), texts)


def spelt(labels: LabelList, order: Ints) -> tuple[Bytes, Longs]:
    """Return (text, first_byte) for the labels in `order`, escaped as an index stores them."""
    text = np.empty(2 * len(labels.text) + len(order), np.uint8)
    first_byte = np.empty(len(order) + 1, np.int64)
    spell_texts(labels.text, labels.first_byte, order, text, first_byte)
    return text[: first_byte[-1]], first_byte


def lay_out_texts(owner: str, dictionary: DictionaryColumn) -> Arrays:
    arrays = lay_out_used_texts(dictionary, in_order_of_first_use(dictionary))
    return {f"{owner}.{part}": values for part, values in arrays.items()}


def in_order_of_first_use(dictionary: DictionaryColumn) -> Ints:
    """Return the used values by first use. In this order codes mostly count up, and pack well."""
    first_use = np.full(len(dictionary.texts), len(dictionary.codes))
    np.minimum.at(first_use, dictionary.codes, np.arange(len(dictionary.codes)))
    return ints(dictionary.codes[np.sort(first_use[first_use < len(dictionary.codes)])])


def lay_out_used_texts(dictionary: DictionaryColumn, used: Ints) -> Arrays:
    text, first_byte = spelt(dictionary.texts, used)
    code = positions_in(used, len(dictionary.texts))[dictionary.codes]
    return {"code": code, "text": text, "first_byte": first_byte}
