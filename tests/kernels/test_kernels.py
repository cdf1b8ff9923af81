import csv
import io
import os
import random

import numpy as np
import pytest

from pathoracle_cli.kernels.base import SANITIZED
from pathoracle_cli.kernels.parsing import parse_reals
from pathoracle_cli.kernels.text import Rows
from pathoracle_cli.readers.stream.text import Dialect

pytestmark = pytest.mark.sanitized


def test_the_sanitizers_are_on_just_when_asked_for():
    assert (os.environ.get("PATHORACLE_SANITIZED") == "1") == SANITIZED


def test_the_tokenizer_reads_what_the_csv_module_writes():
    chance = random.Random(0)
    for separator in ",;|\t":
        rows = [
            [
                "x" + "".join(chance.choices('a ,;|\t"\r\né', k=chance.randrange(6))) + "y"
                for _ in "abc"
            ]
            for _ in range(300)
        ]
        text = io.StringIO(newline="")
        csv.writer(text, delimiter=separator).writerows(rows)
        found = Rows(text.getvalue().encode(), Dialect(separator))
        assert [found.fields(row) for row in range(found.count)] == rows
        assert found.line_count == len(text.getvalue().encode().splitlines())


def test_the_tokenizer_stays_inside_any_bytes():
    chance = random.Random(1)
    for _ in range(5000):
        raw = bytes(chance.choices(b"a1 ,\t\"'#{\r\n\0\xff", k=chance.randrange(24)))
        dialect = Dialect(
            chance.choice(" ,\t"), chance.choice("\"'"), "#", chance.randrange(3), True
        )
        rows = Rows(raw, dialect, final=chance.random() < 0.5)
        assert 0 <= rows.consumed <= len(raw)
        for field in range(rows.first_field[rows.count]):
            assert 0 <= rows.start[field] <= rows.end[field] <= len(raw)


def test_numbers_are_read_to_the_last_bit():
    chance = random.Random(2)
    texts = [repr(chance.random() * 10 ** chance.randint(-320, 300)) for _ in range(3000)]
    texts += [f"{chance.uniform(0, 1e4):.{chance.randrange(20)}f}" for _ in range(3000)]
    texts += ["9007199254740993", "+.5", "5.", "1E22", "1e23", "0" * 50 + "1", "Infinity", "-3"]
    junk = ["nan", "1e999", "1.2.3", "e5", "1e", "-", "0x10", "1_0", "infinit", "٣"]
    rows = Rows(" ".join(texts + junk).encode(), Dialect())
    values = parse_reals(rows, np.arange(len(texts + junk), dtype=np.int32))[0]
    assert values[: len(texts)].tolist() == list(map(float, texts))
    assert np.isnan(values[len(texts) :]).all()
