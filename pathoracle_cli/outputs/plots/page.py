"""The page of a map: a title, the network in grey, a scale bar, a legend and the credit."""

from __future__ import annotations

import math
import textwrap
from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from pathoracle_cli.model.arrays import Longs, Reals
from pathoracle_cli.outputs.plots.files import save
from pathoracle_cli.outputs.plots.ground import Plane, Strokes
from pathoracle_cli.outputs.plots.subject import Plot
from pathoracle_cli.system.messages import printable

# These sizes are in inches. The page fits the width of a report.
WIDTH, MARGIN, TITLE_HEIGHT, LEGEND_ROW, CREDIT_HEIGHT = 7.0, 0.15, 0.45, 0.2, 0.2
DOTS_PER_INCH = 200
# The map's height over its width, at least and at most.
FLATTEST, TALLEST = 0.6, 1.15
# The view adds this share of the drawing on each side, and is at least this many metres wide.
ROOM, NARROWEST = 0.08, 300.0
# Lines with more points are rasterised within an SVG or a PDF, which would otherwise open slowly.
MOST_VECTOR_POINTS = 150_000
LONGEST_NAME, LETTERS_PER_LINE, LETTERS_PER_CREDIT = 34, 100, 130
FONT_SIZE = 8
# The size of a letter at FONT_SIZE, and the gap between a name and its point, in inches.
LETTER_WIDTH, LETTER_HEIGHT, NAME_GAP = 0.065, 0.13, 0.05
INK, GREY = "#222222", "#b4b4b4"
# The layers of the map, from the bottom up.
AREAS, NETWORK, LINES, MARKS, NOTES = range(1, 6)
_HALO = [withStroke(linewidth=2.5, foreground="white")]


def shown(name: object) -> str:
    """Return a user's text on one line, cut short if it is too long."""
    text = printable(str(name))
    return text if len(text) <= LONGEST_NAME else text[: LONGEST_NAME - 1] + "…"


class Page:
    """A map that shows all the points `around`, or else the whole network. It takes degrees.

    The edges that will be `covered` by lines need not be drawn in grey.
    """

    def __init__(self, plot: Plot, title: str, around: Reals, covered: Longs | None = None) -> None:
        self._plot, self._title = plot, title
        around = next((x for x in (around, plot.network.points) if len(x)), np.zeros((1, 2)))
        self._plane = Plane(around)
        self._low, self._high = _view_around(self._plane.project(around))
        self._legend: list[tuple[Artist, str]] = []
        self._figure = Figure(dpi=DOTS_PER_INCH)
        self._axes = self._figure.add_axes((0, 0, 1, 1), xticks=[], yticks=[])
        self._axes.set(xlim=(self._low[0], self._high[0]), ylim=(self._low[1], self._high[1]))
        self._axes.spines[:].set(color=GREY, linewidth=0.6)
        self._draw_network(covered)

    def add_lines(
        self, lines: Strokes, colour: str, width: float, meaning: str, *, is_cased: bool = False
    ) -> None:
        """Draw lines. A cased line has a white rim, which sets it off from those it crosses."""
        lines = self._plane.project_lines(lines)
        if is_cased:
            self._draw(lines, edgecolor="white", linewidth=width + 1.4, zorder=LINES)
        self._draw(lines, edgecolor=colour, linewidth=width, zorder=LINES)
        self._legend.append((Line2D([], [], color=colour, linewidth=width), meaning))

    def add_areas(self, rings: Strokes, colour: str, rim: str, meaning: str) -> None:
        """Fill the rings, whose holes run the other way. Rims go below, so overlaps share one."""
        rings = self._plane.project_lines(rings)
        self._draw(rings, edgecolor=rim, linewidth=1.2, zorder=AREAS)
        self._draw(rings, fill=True, facecolor=colour, linewidth=0, zorder=AREAS)
        self._legend.append((Patch(facecolor=colour, edgecolor=rim, linewidth=0.6), meaning))

    def add_marks(self, points: Reals, *, is_target: bool) -> None:
        """Mark sources as white dots or targets as dark squares, smaller the more there are."""
        size = float(np.clip(24 / max(len(points), 1) ** 0.35, 1.8, 7))
        style: dict[str, Any] = {
            "marker": "s" if is_target else "o",
            "markerfacecolor": INK if is_target else "white",
            "markeredgecolor": "white" if is_target else INK,
            "linestyle": "none",
        }
        x, y = self._plane.project(points).T
        # The smaller set of marks goes on top.
        layer = MARKS + 0.5 / (1 + len(points))
        self._axes.plot(x, y, markersize=size, markeredgewidth=size / 6, zorder=layer, **style)
        kind = "End" if is_target else "Start"
        meaning = kind if len(points) == 1 else f"{kind}s"
        self._legend.append((Line2D([], [], markersize=6, markeredgewidth=1, **style), meaning))

    def add_names(self, points: Reals, names: list[str]) -> None:
        """Write each name at the first corner of its point where it covers least."""
        inches = (WIDTH - 2 * MARGIN) / (self._high[0] - self._low[0])
        spots = self._plane.project(points)
        page = Bbox(np.array([self._low, self._high]) * inches)
        taken = [Bbox([spot - NAME_GAP / 2, spot + NAME_GAP / 2]) for spot in spots * inches]
        for spot, name in zip(spots, map(shown, names), strict=True):
            size = np.array([len(name) * LETTER_WIDTH, LETTER_HEIGHT])
            boxes = {
                side: _box_beside(spot * inches, size, side) for side in product((1, -1), repeat=2)
            }
            right, up = side = _freest(boxes, taken, page)
            taken.append(boxes[side])
            x, y = spot + np.array(side) * NAME_GAP / inches
            self._axes.text(
                x,
                y,
                name,
                horizontalalignment="left" if right > 0 else "right",
                verticalalignment="bottom" if up > 0 else "top",
                **self._lettering(),
            )

    def add_remark(self, remark: str) -> None:
        self._legend.append((Line2D([], [], linestyle="none"), remark))

    def finish(self) -> None:
        self._draw_scale_bar()
        credit = textwrap.wrap(printable(self._plot.credit or ""), LETTERS_PER_CREDIT, max_lines=3)
        longest = max((len(meaning) for _, meaning in self._legend), default=0)
        columns = int(np.clip(LETTERS_PER_LINE // (longest + 8), 1, 4))
        below = (
            2 * MARGIN
            + LEGEND_ROW * math.ceil(len(self._legend) / columns)
            + CREDIT_HEIGHT * len(credit)
        )
        across, up = self._high - self._low
        map_width = WIDTH - 2 * MARGIN
        map_height = map_width * up / across
        height = TITLE_HEIGHT + map_height + below
        left, figure = MARGIN / WIDTH, self._figure

        figure.set_size_inches(WIDTH, height)
        self._axes.set_position((left, below / height, map_width / WIDTH, map_height / height))
        figure.text(left, 1 - 0.3 / height, self._title, color=INK, size=11, weight="bold")
        figure.text(left, 0.1 / height, "\n".join(credit), color="#666666", size=FONT_SIZE - 1.5)
        self._draw_legend(columns, (left, (below - 0.1) / height))
        save(figure, self._plot.path)

    def _draw(self, lines: Strokes, **style: Any) -> None:
        """Draw the lines as one path, which is many times faster than a path for each line."""
        if len(lines.points):
            codes = np.full(len(lines.points), Path.LINETO)
            codes[lines.first[:-1][np.diff(lines.first) > 0]] = Path.MOVETO
            style = {"fill": False, "capstyle": "round", "joinstyle": "round"} | style
            is_large = len(codes) > MOST_VECTOR_POINTS
            path = Path(lines.points, codes)
            self._axes.add_artist(PathPatch(path, snap=False, rasterized=is_large, **style))

    def _draw_network(self, covered: Longs | None) -> None:
        """Draw the network in grey. The more streets there are in view, the thinner they are."""
        lines = self._plane.project_lines(self._plot.network)
        is_shown = lines.are_near(self._low, self._high)
        width = float(np.clip(30 / (1 + is_shown.sum()) ** 0.45, 0.2, 0.9))
        if covered is not None:
            is_shown[covered] = False
        self._draw(
            lines.only(is_shown),
            edgecolor=GREY,
            linewidth=width,
            capstyle="butt",
            joinstyle="bevel",
            zorder=NETWORK,
        )

    def _draw_scale_bar(self) -> None:
        across = self._high[0] - self._low[0]
        power = 10 ** math.floor(math.log10(across / 4))
        metres = max(step * power for step in (1, 2, 5) if step * power <= across / 4)
        (left, bottom), tick = self._low + across * 0.03, across * 0.008
        x, y = np.repeat([left, left + metres], 2), bottom + np.array([tick, 0, 0, tick])
        rim = [withStroke(linewidth=3.5, foreground="white")]
        self._axes.plot(x, y, color=INK, linewidth=1.1, path_effects=rim, zorder=NOTES)
        length = f"{metres / 1000:,g} km" if metres >= 1000 else f"{metres:g} m"
        self._axes.text(left + metres / 2, bottom + tick, length, ha="center", **self._lettering())

    def _draw_legend(self, columns: int, corner: tuple[float, float]) -> None:
        if not self._legend:
            return
        handles, meanings = zip(*self._legend, strict=True)
        legend = self._figure.legend(
            handles,
            # Matplotlib would leave out a text that starts with an underscore.
            ["-"] * len(handles),
            loc="upper left",
            bbox_to_anchor=corner,
            ncols=columns,
            fontsize=FONT_SIZE,
            labelcolor=INK,
            labelspacing=0.75,
            frameon=False,
            borderaxespad=0,
        )
        for text, meaning in zip(legend.get_texts(), meanings, strict=True):
            text.set_text(meaning)

    def _lettering(self) -> dict[str, Any]:
        return {"color": INK, "size": FONT_SIZE, "path_effects": _HALO, "zorder": NOTES}


def _view_around(points: Reals) -> tuple[Reals, Reals]:
    """Return the lower left and upper right corners of a view that shows all the points."""
    low, high = (np.array([extreme(own) for own in points.T]) for extreme in (np.min, np.max))
    across, up = (high - low) * (1 + 2 * ROOM)
    across = max(across, up / TALLEST, NARROWEST)
    half = np.array([across, max(up, across * FLATTEST)]) / 2
    return (low + high) / 2 - half, (low + high) / 2 + half


def _box_beside(spot: Reals, size: Reals, side: tuple[int, ...]) -> Bbox:
    corners = spot + np.array(side) * np.array([[NAME_GAP, NAME_GAP], size + NAME_GAP])
    return Bbox(np.sort(corners, axis=0))


def _freest(boxes: dict[tuple[int, ...], Bbox], taken: list[Bbox], page: Bbox) -> tuple[int, ...]:
    def trouble(side: tuple[int, ...]) -> tuple[bool, int]:
        box = boxes[side]
        is_on_page = page.contains(*box.min) and page.contains(*box.max)
        return not is_on_page, sum(map(box.overlaps, taken))

    return min(boxes, key=trouble)
