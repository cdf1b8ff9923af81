"""The picture of `verify --plot`: stretch by Dijkstra rank."""

from __future__ import annotations

from pathoracle_cli.errors import OptionError
from pathoracle_cli.outputs.plots.files import save
from pathoracle_cli.system.messages import option, printable
from pathoracle_cli.verification.report import Verdict


def draw_stretch(verdict: Verdict, title: str, path: str) -> None:
    from matplotlib.figure import Figure

    if not verdict.by_rank:
        raise OptionError(
            f"{option('plot')} draws pairs sampled by Dijkstra rank, and there are none: the pairs "
            f"were listed, or the graph is tiny. Leave out {option('plot')} or {option('pairs')}."
        )
    ranks, rows = list(verdict.by_rank), list(verdict.by_rank.values())
    figure = Figure(figsize=(7.5, 5), dpi=120, layout="constrained")
    above, below = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    above.plot(ranks, [row.max for row in rows], ":", color="#c44e52", label="maximum")
    above.plot(ranks, [row.p99 for row in rows], "--", color="#dd8452", label="99th percentile")
    above.plot(ranks, [row.mean for row in rows], "o-", color="#1f5fa8", label="mean")
    above.plot(ranks, [row.median for row in rows], "-", color="#55a868", label="median")
    above.set_title(f"{printable(title)}: paths are {verdict.guarantee}", parse_math=False)
    shortest = "shortest in the index" if verdict.is_against_a_part else "shortest"
    above.set_ylabel(f"Stretch (length / {shortest})")
    above.legend(frameon=False)
    below.plot(ranks, [100 * row.exact for row in rows], "o-", color="#444444")
    below.set(ylabel="Exact (%)", ylim=(-8, 108))
    below.set_xlabel("Dijkstra rank: how many vertices are nearer to the source than the target")
    below.set_xscale("log", base=2)
    for axes in above, below:
        axes.grid(alpha=0.25)
        axes.spines[["top", "right"]].set_visible(False)
    save(figure, path)
