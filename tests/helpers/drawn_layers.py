"""Small layers of lines, drawn in metres from a spot in Porto."""

import geopandas
import numpy as np
import pyproj
import shapely

import pathoracle_cli as pathoracle

# This CRS's metres are those on the ground, to a part in a million.
LOCAL = "+proj=aeqd +lat_0=41.15 +lon_0=-8.61 +ellps=WGS84"
_TO_DEGREES = pyproj.Transformer.from_crs(LOCAL, 4326, always_xy=True)


def layer_of(lines, **columns):
    """Return a GeoDataFrame of the lines, each of which is WKT, a list of points, or None."""
    shapes = [
        shapely.LineString(line) if isinstance(line, list) else shapely.from_wkt(line)
        for line in lines
    ]
    return geopandas.GeoDataFrame(columns, range(len(shapes)), geometry=shapes, crs=LOCAL)


def at(x, y):
    lon, lat = _TO_DEGREES.transform(x, y)
    return pathoracle.Point(lat=lat, lon=lon)


def build_layer(folder, graph, **options):
    """Build and verify an index. Return it open, with the notices as one text."""
    report = pathoracle.build(graph, folder / "layer.oracle", **options)
    assert pathoracle.verify(folder / "layer.oracle", graph, samples=20).problems == []
    return pathoracle.open_index(folder / "layer.oracle"), "\n".join(report.notices)


def all_distances(index, labels=None):
    labels = sorted(index.labels()) if labels is None else labels
    return index.matrix(labels, labels, exact=True)


def random_walks(seed, count=25, side=9):
    """Return lines on a 50 m grid, which share points, cross between them, and overlap."""
    random, lines = np.random.default_rng(seed), []
    while len(lines) < count:
        steps = random.integers(-1, 2, (random.integers(1, 7), 2))
        points = np.cumsum([random.integers(side, size=2), *steps], axis=0)
        if steps.any():
            lines.append([tuple(point) for point in (50 * points).tolist()])
    return lines
