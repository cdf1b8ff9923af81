import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from support import code_blocks

import pathoracle_cli as pathoracle

RECIPE = code_blocks("docs/recipes.md", "python", "Dask")[0]
SAMPLE_TRIPS = "sample_graphs/riverton-pairs.csv"
# Added to the recipe, so that the test can tell which processes did the work.
WITNESS = """
import os, pathlib
answer = pathoracle.Index.distances
def distances(*arguments):
    pathlib.Path(f"worker-{os.getpid()}").touch()
    return answer(*arguments)
pathoracle.Index.distances = distances
"""


def run_and_check(recipe, town, trips):
    """Gives the id of the recipe's process."""
    Path("recipe.py").write_text(recipe)
    with subprocess.Popen([sys.executable, "recipe.py"]) as process:
        assert process.wait(timeout=200) == 0
    pairs = pd.read_csv(trips)
    expected = pathoracle.open_index(town).distances(pairs["from"], pairs["to"])
    assert pd.read_csv("distances.csv")["distance"].tolist() == expected.tolist()
    return process.pid


def test_it_runs_as_printed(town):
    run_and_check(RECIPE, town, SAMPLE_TRIPS)


def test_two_workers_give_the_answers_of_one_process(town, tmp_path):
    labels = pathoracle.open_index(town).labels()
    sources, targets = np.random.default_rng(0).choice(labels, (2, 60_000))
    pd.DataFrame({"from": sources, "to": targets}).to_csv("trips.csv", index=False)
    recipe = RECIPE.replace(SAMPLE_TRIPS, "trips.csv").replace("\ndef ", WITNESS + "\ndef ", 1)
    main_process = run_and_check(recipe, town, "trips.csv")
    workers = {path.name for path in tmp_path.glob("worker-*")}
    assert len(workers) == 2 and f"worker-{main_process}" not in workers
