"""Reads GeoJSON, GeoPackage, Shapefile and FlatGeobuf, through pyogrio and GDAL.

GDAL can open addresses, archives and files that name others. So it never gets the user's path: only
a copy in an empty folder, whose content has been recognised as one of these formats.
"""

from __future__ import annotations

import os
import shutil
import warnings
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from pathoracle_cli.errors import InputError, OptionError, WarningText
from pathoracle_cli.readers.gis.guards import require_plain_geojson, require_plain_geopackage
from pathoracle_cli.readers.gis.layer import Layer, from_wkb, load_shapely
from pathoracle_cli.readers.gis.signatures import UTF_16_MARKS, is_zipped_shapefile, layer_format
from pathoracle_cli.readers.stream.archives import is_data, library_errors, spool
from pathoracle_cli.readers.stream.decoding import Decoder
from pathoracle_cli.readers.stream.source import LOOKED_AT, Source
from pathoracle_cli.readers.tables.data_frames import frame_of_columns
from pathoracle_cli.readers.tables.values import Values
from pathoracle_cli.system.extras import load_library
from pathoracle_cli.system.files import SIDECARS, sidecars_of, temporary_folder
from pathoracle_cli.system.limits import MOST_INFLATION, SMALL_ARCHIVE
from pathoracle_cli.system.messages import option, quoted

# Each format's name in words, and the name of its copy.
_FORMATS = {
    "geojson": ("GeoJSON", "layer.geojson"),
    "geopackage": ("GeoPackage", "layer.gpkg"),
    "shapefile": ("Shapefile", "layer.shp"),
    "flatgeobuf": ("FlatGeobuf", "layer.fgb"),
}
# Every file that a copy's folder may hold. SQLite makes the last three beside a GeoPackage.
_FILE_NAMES = (
    *(copy for _, copy in _FORMATS.values()),
    *(f"layer{ending}" for ending in (*SIDECARS, ".gpkg-wal", ".gpkg-shm", ".gpkg-journal")),
)
# A Shapefile's header of attributes names a code page at this byte, or has 0 there.
_CODE_PAGE_BYTE = 29


@dataclass(frozen=True, kw_only=True)
class LayerChoice:
    """Which layer of a file is meant, and how to read it."""

    option: str
    name: str | None
    """The layer's name, if the user gave one with `option`."""
    things: str
    """What the layer must hold: `lines` or `points`."""
    encoding: str | None = None
    columns: tuple[str, ...] = ()
    """Names of wanted columns. A GeoPackage's row ids become a column if theirs is among them."""

    def among(self, file_name: str, has_things: Mapping[str, bool]) -> tuple[str, list[str]]:
        """Return the chosen layer, and notices. `has_things` says which layers may suit."""
        names, fitting = list(has_things), [name for name, fits in has_things.items() if fits]
        if self.name is not None:
            alike = [x for x in names if x.lower() == self.name.lower()]
            if not alike:
                raise OptionError(
                    f"{file_name} has no layer {quoted(self.name)} for {option(self.option)}. "
                    f"It has {_listed(names)}."
                )
            return self.name if self.name in names else alike[0], []
        if len(names) == 1:
            return names[0], []
        if len(fitting) == 1:
            return fitting[0], [f"of its layers, only {quoted(fitting[0])} has {self.things}"]
        if not fitting:
            raise InputError(f"{file_name} has no layer of {self.things}. It has {_listed(names)}.")
        raise OptionError(
            f"{file_name} has several layers of {self.things}: {_listed(fitting)}. Choose one with "
            f"{option(self.option, 'NAME')}."
        )

    def suits(self, geometry_type: str | None) -> bool:
        words = ("Line", "Curve") if self.things == "lines" else ("Point",)
        return any(word in str(geometry_type) for word in (*words, "Unknown", "Collection"))


def _listed(names: list[str]) -> str:
    return ", ".join(map(quoted, names[:20])) or "none"


def read_layer_file(source: Source, format: str, choice: LayerChoice) -> Layer:
    (kind, copy_name), name, start = _FORMATS[format], source.name, source.peek(LOOKED_AT)
    if format != "geojson" and layer_format(start, source.member) != format:
        raise InputError(f"{name} does not start as a {kind} does. Leave out {option('format')}.")
    pyogrio = load_library("pyogrio", name, f"a {kind} file", "maps")
    load_shapely(name)
    with temporary_folder(_FILE_NAMES) as folder, library_errors(name, f"{kind} file", folder):
        copy, notices = Path(folder, copy_name), list[str]()
        if is_zipped_shapefile(start, source.member):
            own_name, notices = _unzip_shapefile(source, copy, choice)
        else:
            own_name = PurePosixPath(source.member).name.partition(".")[0]
            _copy(source, format, copy, choice.encoding)
        notices += _check(name, format, copy)
        # The prefix leaves no other driver a say, whatever the text has in it.
        path = f"GeoJSON:{copy}" if format == "geojson" else os.fspath(copy)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            listed = dict(pyogrio.list_layers(path).tolist())
            # A file of one layer is called as the user knows it, and not as its copy.
            inner = {
                own_name if x == copy.stem and format != "geopackage" else x: x for x in listed
            }
            suits = {x: choice.suits(listed[inner[x]]) for x in inner}
            chosen, about_choice = choice.among(name, suits)
            meta, geometries, columns = _read(pyogrio, path, inner[chosen], format, choice)
        if format == "shapefile" and choice.encoding is None and not _names_its_encoding(copy):
            columns = {key: _as_utf_8(values) for key, values in columns.items()}
        complaints = [
            str(x.message).replace(folder, "") for x in caught if x.category is RuntimeWarning
        ]
    notices += about_choice + [WarningText(f"GDAL says {quoted(x)}") for x in complaints[:1]]
    if geometries is None:
        raise InputError(f"{name} has only attributes, and no {choice.things}.")
    description = f"{kind}, layer {quoted(chosen)}" if len(listed) > 1 else kind
    return Layer(
        name=name,
        attributes=frame_of_columns(description, list(columns), list(columns.values())),
        read_geometries=partial(from_wkb, name, geometries),
        crs=None if "Undefined" in str(meta["crs"])[:40] else meta["crs"],
        notices=notices,
    )


def _copy(source: Source, format: str, copy: Path, encoding: str | None) -> None:
    is_marked = source.peek(2).startswith(UTF_16_MARKS)
    is_recoded = format == "geojson" and (encoding is not None or is_marked)
    pieces = Decoder(source, encoding, False).pieces() if is_recoded else iter(source.read, b"")
    _write(copy, pieces)
    if source.compression or source.path == "-":
        return
    for sidecar in sidecars_of(source.path) if format == "shapefile" else ():
        shutil.copyfile(sidecar, copy.with_suffix(Path(sidecar).suffix.lower()))
    # While a GIS has a GeoPackage open, the latest edits are in this file.
    if format == "geopackage" and os.path.isfile(log := f"{source.path}-wal"):
        shutil.copyfile(log, f"{copy}-wal")


def _write(path: Path, pieces: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        file.writelines(pieces)


def _unzip_shapefile(source: Source, copy: Path, choice: LayerChoice) -> tuple[str, list[str]]:
    """Unpack the chosen Shapefile of a zip archive, and return its name and the notices."""
    with spool(source.read) as file, zipfile.ZipFile(file) as archive:
        members = {x.filename.lower(): x for x in archive.infolist() if is_data(x.filename)}
        stems = [x.filename[:-4] for name, x in members.items() if name.endswith(".shp")]
        short = [PurePosixPath(stem).name for stem in stems]
        stem_of = dict(zip(short if len(set(short)) == len(short) else stems, stems, strict=True))
        suits = {}
        for name, stem in stem_of.items():
            with archive.open(members[f"{stem.lower()}.shp"]) as shapes:
                suits[name] = choice.suits(_type_of_shapes(shapes.read(100)))
        chosen, notices = choice.among(source.name, suits)
        endings = [x for x in (".shp", *SIDECARS) if stem_of[chosen].lower() + x in members]
        parts = {ending: members[stem_of[chosen].lower() + ending] for ending in endings}
        room = max(MOST_INFLATION * file.seek(0, os.SEEK_END), SMALL_ARCHIVE)
        if sum(part.file_size for part in parts.values()) > room:
            raise InputError(
                f"{source.name} inflates to over {MOST_INFLATION} times its size. If that is "
                "right, unpack it, and name the .shp file."
            )
        for ending, part in parts.items():
            with archive.open(part) as packed, copy.with_suffix(ending).open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
    return chosen, notices


def _type_of_shapes(header: bytes) -> str:
    """Return the geometry type in a .shp header. Heights add 10 to its number, and measures 20."""
    number = int.from_bytes(header[32:36], "little")
    return {1: "Point", 8: "Point", 3: "Line"}.get(number % 10 if number < 30 else 0, "Other")


def _check(name: str, format: str, copy: Path) -> list[str]:
    """Raise an InputError if the copy is unsafe or damaged, and otherwise return the notices."""
    if format == "geojson":
        require_plain_geojson(name, copy)
    elif format == "geopackage":
        require_plain_geopackage(name, copy)
    elif format == "shapefile":
        with copy.open("rb") as shapes:
            header = shapes.read(100)
        # The header counts words of two bytes.
        is_whole = 2 * int.from_bytes(header[24:28], "big") <= copy.stat().st_size
        if layer_format(header, "") != format or not is_whole:
            raise InputError(f"{name}: the .shp file is damaged or cut short. Fetch it again.")
        if not copy.with_suffix(".shx").exists():
            raise InputError(
                f"{name} is a Shapefile without its .shx file. Keep its .shp, .shx, .dbf and .prj "
                "side by side and name the .shp, or put them in one zip archive."
            )
        if not copy.with_suffix(".dbf").exists():
            return [WarningText("its .dbf file is missing, so it has no attributes")]
    return []


def _read(
    pyogrio: Any, path: str, layer: str, format: str, choice: LayerChoice
) -> tuple[dict[str, Any], Any, dict[str, Values]]:
    options: dict[str, Any] = {"DATE_AS_STRING": "YES"} if format == "geojson" else {}
    if format == "shapefile":
        options["encoding"] = choice.encoding
    meta, ids, geometries, fields = pyogrio.raw.read(
        path, layer=layer, force_2d=True, return_fids=True, datetime_as_string=True, **options
    )
    columns = dict(zip(meta["fields"], map(_as_declared, fields, meta["dtypes"]), strict=True))
    if format == "geopackage":
        id_name = pyogrio.read_info(path, layer=layer)["fid_column"]
        if id_name.lower() in map(str.lower, choice.columns):
            columns.setdefault(id_name, ids)
    return meta, geometries, columns


def _as_declared(values: Any, declared: str) -> Values:
    """Restore integers and booleans, which pyogrio turns into floats if any is missing."""
    if values.dtype.kind != "f" or not declared.startswith(("int", "bool")):
        found: Values = values
        return found
    kind = bool if declared == "bool" else int
    return [None if np.isnan(value) else kind(value) for value in values.tolist()]


def _names_its_encoding(shapefile: Path) -> bool:
    if shapefile.with_suffix(".cpg").exists() or not shapefile.with_suffix(".dbf").exists():
        return True
    with shapefile.with_suffix(".dbf").open("rb") as attributes:
        return any(attributes.read(_CODE_PAGE_BYTE + 1)[_CODE_PAGE_BYTE:])


def _as_utf_8(values: Values) -> Values:
    """Decode a column again as UTF-8, if it was read as Latin-1 and is valid UTF-8."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "O":
        with suppress(UnicodeError):
            return [x.encode("latin-1").decode() if isinstance(x, str) else x for x in values]
    return values
