"""Writes a folder of golden files for a new format version: python formats/make_golden.py FOLDER"""

import random
import subprocess
import sys
from pathlib import Path

# Each index: its graph, and its options. Between them they have every kind of section.
INDEXES = {
    "multilevel": "streets.csv --landmarks 6",
    "multilevel-paper": "streets.csv --tuning paper --levels 3",
    "basic": "streets.csv --oracle basic --landmarks 40",
    "basic-paper": "numbers.txt --oracle basic --tuning paper",
    "loglog": "numbers.txt --oracle loglog --landmarks 4",
    "loglog-paper": "streets.csv --oracle loglog --tuning paper",
    "spanner": "streets.csv --oracle spanner -k 2 --landmarks 6 --compress none",
    "alpha-beta": "numbers.txt --oracle alpha-beta --unweighted --landmarks 6",
    "pairs": "streets.csv --oracle pairs --pairs streets.pairs --directed",
    "thorup-zwick": "numbers.txt --oracle thorup-zwick -k 3",
    "multilevel-kept": "one-way.csv --undirected --weight seconds --keep street,row",
    "table": "streets.csv --oracle exact --landmarks 12",
    "table-directed": "one-way.csv --directed --weight seconds --keep street,climb,row",
    "labels": "numbers.txt --oracle exact --landmarks 40",
    "labels-directed": "one-way.csv --directed --weight seconds --landmarks 40",
    "search": "numbers.txt --oracle exact --landmarks 40",
    "search-directed": "one-way.csv --directed --weight seconds --landmarks 40",
    "search-unweighted": "one-way.csv --directed --unweighted",
}
# So small a graph would always get a table. This is the command, with the name's top metric alone.
FORCED = """
import functools, sys
from pathoracle_cli import __main__, building
building.Constants = functools.partial(building.Constants, top_metrics=(sys.argv.pop(1),))
__main__.main()
"""
FORCED_RULES = {"labels": "labels", "search": "core-search"}
WIDTH, LENGTH = 5, 120
KEPT = ["--sum", "row", "--along", "street"]
ONE_WAY = "no", "no", "no", "no", "yes", "-1"


def write_graphs(folder: Path) -> None:
    """A strip too long for a search to cross, and one edge apart from it."""
    chance, n = random.Random(1), WIDTH * LENGTH
    edges = [(v, v + 1) for v in range(n) if (v + 1) % WIDTH]
    edges += [(v, v + WIDTH) for v in range(n - WIDTH)] + [(n, n + 1)]
    pairs = [sorted(chance.sample(range(n), 2)) for _ in range(24)] + [[0, n], [n + 1, n], [7, 7]]
    pairs += [[u, u + 2 * WIDTH + 1] for u in range(3, n, n // 4)]
    files = {
        "streets.csv": [f"é {u},é {v},{chance.randrange(900) / 100}" for u, v in edges],
        "numbers.txt": [f"{u} {v} {chance.random()}" for u, v in edges],
        "streets.pairs": [f"é {u},é {v}" for u, v in pairs],
        "numbers.pairs": [f"{u} {v}" for u, v in pairs],
    }
    files["one-way.csv"] = ["source,target,seconds,oneway,street,climb"] + [
        f"é {u},é {v},{chance.randrange(900) / 10},{chance.choice(ONE_WAY)},Rua {u // 40},"
        f"{chance.randrange(-50, 50) / 4}"
        for u, v in edges
    ]
    files["one-way.pairs"] = files["streets.pairs"]
    for name, lines in files.items():
        (folder / name).write_text("\n".join([*lines, ""]), encoding="utf-8")


def main(folder: Path) -> None:
    folder.mkdir(parents=True)
    write_graphs(folder)
    command, listing = [sys.executable, "-m", "pathoracle_cli"], ""
    for name, words in INDEXES.items():
        graph, index = words.split()[0], f"{name}.oracle"
        rule = FORCED_RULES.get(name.partition("-")[0])
        builder = [sys.executable, "-c", FORCED, rule] if rule else command
        subprocess.run([*builder, "build", *words.split(), "-qo", index], cwd=folder, check=True)
        batch = (folder / graph).with_suffix(".pairs").read_bytes()
        query = [*command, "query", index, *KEPT * ("--keep" in words)]
        rows = subprocess.check_output(query, input=batch, cwd=folder)
        (folder / f"{name}.tsv").write_bytes(rows)
        listing += f"{index} {words}\n"
    (folder / "contents.txt").write_text(listing, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
