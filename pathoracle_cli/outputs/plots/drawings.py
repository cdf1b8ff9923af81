"""The three kinds of plot: routes, flows and areas."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, islice
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex

from pathoracle_cli.kernels.outputs import FLOW
from pathoracle_cli.model.arrays import Mask, Reals
from pathoracle_cli.model.options import Role
from pathoracle_cli.outputs.flows import Flows
from pathoracle_cli.outputs.plots.data import PlotData, PlottedRoute
from pathoracle_cli.outputs.plots.files import own_style
from pathoracle_cli.outputs.plots.ground import Strokes
from pathoracle_cli.outputs.plots.page import Page, shown
from pathoracle_cli.outputs.plots.subject import Plot
from pathoracle_cli.system.messages import counted

# These colours follow Okabe and Ito's, which stay apart for colour-blind readers.
COLOURS = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#8c6d31"
# The colour and the width of each class of flows, from the busiest down.
FLOW_STYLES = (
    ("#4a0c4e", 4.2),
    ("#9c1750", 2.9),
    ("#dd3c3c", 1.9),
    ("#f3803a", 1.2),
    ("#f5b85f", 0.7),
)
MANY_STREETS = 20_000
MOST_NAMES = 12
# More marks of ends than this would hide the flows.
MOST_ENDS_OF_FLOWS = 500


def draw_routes(plot: Plot, data: PlotData) -> None:
    assert data.edges is not None
    without_path = data.count - round(data.edges.flows.routed_trips)
    with_path = [route for route in data.routes if route.distance < math.inf]
    if data.routes:
        groups = _groups_of(with_path, plot)
    else:
        edges = np.unique(np.frombuffer(data.edges.flows.table.to_bytes(), FLOW)["edge"] >> 1)
        groups = [("The edges that they use", plot.network.only(edges))] if len(edges) else []
    with own_style(plot.notify):
        title = counted(data.count - without_path, "route")
        page = Page(plot, title, _all_points(data, [lines for _, lines in groups]))
        is_few = len(with_path) <= len(COLOURS) and bool(data.routes)
        width = 2.4 if is_few else 1.3 if data.count <= 300 else 0.7
        for (meaning, lines), colour in zip(groups, COLOURS, strict=False):
            page.add_lines(lines, colour, width, meaning, is_cased=is_few)
        _mark_ends(page, data, most=math.inf)
        _name_ends(page, with_path)
        if without_path:
            page.add_remark(f"{counted(without_path, 'pair')} with no path")
        page.finish()


def _groups_of(routes: list[PlottedRoute], plot: Plot) -> list[tuple[str, Strokes]]:
    """Group the routes for colouring: each alone, by target, by source, or all as one."""
    if len(routes) <= len(COLOURS):
        return [
            (
                f"{shown(x.source)} to {shown(x.target)}: {shown(plot.with_unit(x.distance))}",
                Strokes.of([x.line]),
            )
            # The shorter routes are drawn later, and so are not hidden.
            for x in sorted(routes, key=lambda route: -route.distance)
        ]
    to_each, from_each = defaultdict(list), defaultdict(list)
    for route in routes:
        to_each[f"To {shown(route.target)}"].append(route)
        from_each[f"From {shown(route.source)}"].append(route)
    groups: dict[str, list[PlottedRoute]] = min(to_each, from_each, key=len)
    if len(groups) > len(COLOURS):
        groups = {"All": routes}

    def meaning(name: str, own: list[PlottedRoute]) -> str:
        longest = shown(plot.with_unit(max(route.distance for route in own)))
        return f"{name}: {counted(len(own), 'route')} of up to {longest}"

    return [
        (meaning(name, own), Strokes.of([x.line for x in own]))
        for name, own in sorted(groups.items())
    ]


def _name_ends(page: Page, routes: list[PlottedRoute]) -> None:
    """Write the names of the ends, unless there are too many or they are only coordinates."""
    sources, targets = {x.source: x.line[0] for x in routes}, {x.target: x.line[-1] for x in routes}
    named = {
        name: point
        for ends in (sources, targets)
        for name, point in ends.items()
        if len(ends) <= MOST_NAMES and not name.startswith("geo:")
    }
    page.add_names(np.reshape(list(named.values()), (-1, 2)), list(named))


def draw_flows(plot: Plot, flows: Flows, data: PlotData) -> None:
    rows = np.frombuffer(flows.table.to_bytes(), FLOW)
    edges, amounts = plot.by_street(rows["edge"], rows["amount"])
    lines = plot.network.only(edges)
    with own_style(plot.notify):
        title = f"Flows of {_trips(flows.routed_trips)}, both directions together"
        around = _all_points(data, [lines])
        page = Page(plot, title, around, covered=edges)
        for meaning, is_in_class, (colour, width) in reversed(list(_classes_of(amounts))):
            # Where most streets have a few trips, lines of the full width would run together.
            width *= 0.5 if is_in_class.sum() > MANY_STREETS else 1
            page.add_lines(lines.only(is_in_class), colour, width, meaning)
        _mark_ends(page, data, most=MOST_ENDS_OF_FLOWS)
        page.finish()


def _classes_of(amounts: Reals) -> Iterator[tuple[str, Mask, tuple[str, float]]]:
    """Yield classes of flows between round numbers, busiest first. The last has all the rest."""
    if not len(amounts):
        return
    steps = (3, 1) if amounts.max() > 50 * amounts.min() else (5, 2, 1)
    powers = count(math.ceil(math.log10(amounts.max())), -1)
    ladder = (float(f"{step}e{power}") for power in powers for step in steps)
    bounds = islice((x for x in ladder if x <= amounts.max()), len(FLOW_STYLES) - 1)
    above = math.inf
    for bound, style in zip([*bounds, 0], FLOW_STYLES, strict=True):
        is_in_class = (amounts >= bound) & (amounts < above)
        if is_in_class.any():
            yield _span_of(amounts[is_in_class], bound, above), is_in_class, style
        above = bound


def _span_of(amounts: Reals, bound: float, above: float) -> str:
    """Return the legend's text for amounts that are at least `bound`, and less than `above`."""
    if amounts.min() == amounts.max():
        return _trips(amounts[0])
    if above == math.inf:
        return f"{_number(bound)} to {_trips(amounts.max())}"
    return f"{_number(bound)} to under {_trips(above)}" if bound else f"Under {_trips(above)}"


def _trips(amount: float) -> str:
    return f"{_number(amount)} {'trip' if amount == 1 else 'trips'}"


def _number(amount: float) -> str:
    return f"{amount:,.0f}" if amount >= 100 else f"{amount:.3g}"


def _all_points(data: PlotData, lines: list[Strokes]) -> Reals:
    ends = data.sources.points, data.targets.points
    return np.concatenate([*ends, *(own.points for own in lines)])


def _mark_ends(page: Page, data: PlotData, most: float) -> None:
    unmarked = []
    for name, marks in ("start", data.sources), ("end", data.targets):
        points = marks.points
        if marks.are_too_many or len(points) > most:
            unmarked.append(f"{name}s")
        elif len(points):
            page.add_marks(points, is_target=name == "end")
    if unmarked:
        page.add_remark(f"Too many {' and '.join(unmarked)} to mark")


def draw_areas(
    plot: Plot, features: list[dict[str, Any]], centres: Reals, names: list[str], role: Role
) -> None:
    """Draw the areas. `centres` are the points of the sources or, if inbound, of the targets."""
    rings_within: defaultdict[float, list[Reals]] = defaultdict(list)
    for feature in features:
        radius, geometry = feature["properties"]["within"], feature["geometry"]
        if geometry is not None:
            polygons = geometry["coordinates"]
            polygons = [polygons] if geometry["type"] == "Polygon" else polygons
            rings = [np.array(ring) for polygon in polygons for ring in polygon]
            rings_within[math.inf if radius is None else radius] += rings
    areas = {radius: Strokes.of(rings_within[radius]) for radius in sorted(rings_within)}
    with own_style(plot.notify):
        whose = shown(names[0]) if len(names) == 1 else counted(len(names), "place")
        title = f"In reach of {whose}" if role == "source" else f"From where to reach {whose}"
        page = Page(plot, title, np.concatenate([centres, *(x.points for x in areas.values())]))
        shades = np.linspace(0.13, 0.55, len(areas)) if len(areas) > 1 else [0.3] * len(areas)
        for radius, shade in zip(reversed(areas), shades, strict=True):
            fill, rim = (to_hex(colormaps["YlGnBu"](x)) for x in (shade, shade + 0.3))
            meaning = (
                "At any distance" if radius == math.inf else f"Within {plot.with_unit(radius)}"
            )
            page.add_areas(areas[radius], fill, rim, shown(meaning))
        if len(centres):
            page.add_marks(centres, is_target=role == "target")
        if 1 < len(names) <= MOST_NAMES:
            page.add_names(centres, names)
        page.finish()
