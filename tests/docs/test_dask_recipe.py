import subprocess
import sys

import numpy as np
import pandas as pd
from support import SAMPLES, code_blocks

import pathoracle_cli as pathoracle

# Added to the recipe, so that the test can tell which processes did the work.
WITNESS = """
import os, pathlib
answer = pathoracle.Index.distances
def distances(*arguments):
    pathlib.Path(f"worker-{os.getpid()}").touch()
    return answer(*arguments)
pathoracle.Index.distances = distances
"""


def test_two_workers_give_the_answers_of_one_process(town, tmp_path):
    index = pathoracle.open_index(town)
    sources, targets = np.random.default_rng(0).choice(index.labels(), (2, 60_000))
    pd.DataFrame({"from": sources, "to": targets}).to_csv(tmp_path / "trips.csv", index=False)
    (tmp_path / "sample_graphs").symlink_to(SAMPLES)
    recipe = code_blocks("docs/recipes.md", "python")[-1]
    (tmp_path / "recipe.py").write_text(recipe.replace("\ndef ", WITNESS + "\ndef ", 1))
    with subprocess.Popen([sys.executable, "recipe.py"], cwd=tmp_path) as process:
        assert process.wait(timeout=200) == 0
    found = pd.read_csv(tmp_path / "distances.csv")
    assert found["distance"].tolist() == index.distances(sources, targets).tolist()
    workers = {path.name for path in tmp_path.glob("worker-*")}
    assert len(workers) == 2 and f"worker-{process.pid}" not in workers
