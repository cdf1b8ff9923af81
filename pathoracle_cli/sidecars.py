"""The files that belong to an input without being named. They are read, and never written over."""

from __future__ import annotations

import os

# Beside the file with its shapes, a Shapefile has these.
SIDECARS = ".shx", ".dbf", ".prj", ".cpg"


def sidecars_of(path: object) -> list[str]:
    """The other files of the Shapefile at that path, if it is one."""
    if not isinstance(path, str | os.PathLike):
        return []
    stem, ending = os.path.splitext(os.fspath(path))
    spellings = [stem + spelt for x in SIDECARS for spelt in (x, x.upper())]
    return list(filter(os.path.isfile, spellings)) if ending.lower() == ".shp" else []
