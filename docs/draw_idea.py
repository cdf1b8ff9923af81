"""Draws docs/idea.png from a real index of the sample town: python -m docs.draw_idea"""

import tempfile
from itertools import pairwise
from pathlib import Path

from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

import pathoracle_cli as pathoracle
from pathoracle_cli.index.columns import read_column
from sample_graphs.make_samples import WIDTH, river, town

# With so few landmarks, the detour is large enough to see.
SOURCE, TARGET, LANDMARKS = "Harbour", "Hospital", 24

where, edges = town()
with tempfile.TemporaryDirectory() as folder:
    pathoracle.build(edges, Path(folder, "index"), landmarks=LANDMARKS)
    index = pathoracle.open_index(Path(folder, "index"))
top = index.engine.labels.text_of(read_column(index.engine.file, "level2.vertex").astype(int))
reported, shortest = index.route(SOURCE, TARGET), index.route(SOURCE, TARGET, exact=True)

figure = Figure(figsize=(9, 6.2), dpi=110, layout="constrained")
axes = figure.subplots()
along = [x / 4 for x in range(4 * WIDTH - 3)]
axes.plot(along, list(map(river, along)), color="#cfe6f5", linewidth=13, zorder=0)
axes.add_collection(
    LineCollection([(where[u], where[v]) for u, v, _ in edges], color="#d0d0d0", linewidth=0.7)
)
for route, name, colour, width in (
    (shortest, "shortest path", "#f0a030", 5),
    (reported, "reported path", "#1f5fa8", 2),
):
    steps = [(where[u], where[v]) for u, v in pairwise(route.path)]
    label = f"{name}: {route.distance:,.0f} m"
    axes.add_collection(
        LineCollection(steps, color=colour, linewidth=width, label=label, capstyle="round")
    )
marks = zip(*(where[label] for label in top), strict=True)
axes.scatter(*marks, marker="D", s=36, color="#c44e52", zorder=3, label="top-level landmarks")
for name in SOURCE, TARGET:
    axes.scatter(*where[name], s=70, color="black", zorder=4)
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    axes.annotate(name, where[name], (0, 10), textcoords="offset points", ha="center", bbox=box)
axes.set(aspect="equal", xmargin=0.01, ymargin=0.01)
axes.axis("off")
figure.legend(loc="outside lower center", ncols=3, frameon=False)
figure.savefig(Path(__file__).with_name("idea.png"))
