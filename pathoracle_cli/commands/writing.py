"""Where `query` writes its answers, and in which format."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import click

from pathoracle_cli.commands import terminal
from pathoracle_cli.errors import file_error
from pathoracle_cli.outputs import OUTPUT_FORMATS
from pathoracle_cli.outputs.text import Write
from pathoracle_cli.system.messages import printable

# These endings name formats that `query` does not write, so such a file would be misnamed.
_OTHER_ENDINGS = (
    ".json .xlsx .xls .ods .gpkg .shp .fgb .kml .kmz .gpx .feather .arrow .html .xml .png .svg "
    ".pdf .gz .bz2 .xz .zst .zip"
)


def ending_of(path: str | None) -> str:
    return os.path.splitext(path or "")[1].lower()


def choose_format(given: str | None, path: str | None, is_area: bool) -> str:
    ending = ending_of(path)
    by_ending = next((name for name, x in OUTPUT_FORMATS.items() if ending in x.endings), None)
    chosen = given or by_ending or ("geojson" if is_area else "tsv")
    is_fitting_json = is_area and ending == ".json"
    if not given and ending in _OTHER_ENDINGS.split() and not is_fitting_json:
        endings = ", ".join(x.endings[0] for x in OUTPUT_FORMATS.values() if x.endings)
        raise click.UsageError(
            f"No format goes with the ending {ending}. Use one of {endings}, or --output-format."
        )
    if is_area and chosen != "geojson":
        raise click.UsageError(f"An --area is written as geojson, and not as {chosen}.")
    if chosen == "parquet" and goes_to_terminal(path):
        raise click.UsageError("Parquet is no text for a terminal. Pass -o FILE.")
    return chosen


def goes_to_terminal(path: str | None) -> bool:
    return path in (None, "-") and os.isatty(1)


@contextmanager
def writing_to(path: str | None, *inputs: str) -> Iterator[Write]:
    """Yield a function that writes. A file appears whole or not at all, and replaces no input."""
    if path is None or _is_standard_output(path):
        yield terminal.write
    elif os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path)):
        yield partial(terminal.write_to, _open_device(path), printable(path))
    else:
        from pathoracle_cli.system.files import replacing, require_writable

        require_writable(path, *inputs)
        with replacing(path) as file:
            yield partial(terminal.write_to, file.fileno(), printable(path))


def _is_standard_output(path: str) -> bool:
    """Return whether the path is standard output. Replacing it would lose what `>>` should keep."""
    try:
        return path == "-" or os.path.samestat(os.stat(path), os.fstat(1))
    except OSError:
        return False


def _open_device(path: str) -> int:
    """Open a device or a pipe, which is written to directly because it cannot be replaced."""
    try:
        return os.open(path, os.O_WRONLY)
    except OSError as error:
        raise file_error("write", path, error) from None
