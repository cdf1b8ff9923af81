import matplotlib.image
import numpy as np
from support import SAMPLES, code_blocks

import pathoracle_cli as pathoracle


def test_it_shows_what_a_map_without_the_bridge_gives(tmp_path, capsys):
    exec(code_blocks("docs/recipes.md", "python", "Closing a bridge")[0], made := {})
    assert capsys.readouterr().out.split() == code_blocks("docs/recipes.md", "text")[0].split()

    lines = (SAMPLES / "riverton.osm").read_text("utf-8").splitlines(keepends=True)
    (tmp_path / "without.osm").write_text("".join(x for x in lines if '<way id="1266"' not in x))
    pathoracle.build("without.osm", "without.oracle")
    with pathoracle.open_index("without.oracle") as index:
        expected = index.distances(made["homes"], made["market"])
    assert made["seconds"]["closed"].tolist() == expected.tolist()
    # Whoever crossed the river still does, and only those who took that bridge lose time.
    crossings = made["crossings"]
    assert crossings["open"].sum() == crossings["closed"].sum()
    assert crossings["open"]["Avenue 41L"] == (made["seconds"]["lost"] > 0).sum()
    assert not np.array_equal(*map(matplotlib.image.imread, ("open.png", "closed.png")))
