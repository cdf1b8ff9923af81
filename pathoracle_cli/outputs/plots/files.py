"""The file that a picture goes to."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from pathoracle_cli.errors import OptionError
from pathoracle_cli.system.extras import how_to_install
from pathoracle_cli.system.files import replacing, require_writable
from pathoracle_cli.system.messages import option, printable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Each format has its options for `savefig`. Packing a PNG harder takes twice as long, and saves
# little. Without a date, the same plot gives the same file.
PLOT_FORMATS: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 3}},
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
}
# The groups of Matplotlib's settings that a map is drawn with.
_RESET = "axes.", "figure.", "legend.", "lines.", "patch.", "path.", "savefig.", "svg.", "text."


def require_plotting(path: str, *inputs: object) -> None:
    """Fail before the work if the picture could not be drawn after it."""
    if format_of(path) not in PLOT_FORMATS:
        raise OptionError(
            f"{option('plot')} {printable(path)}: the name must end in .png, .svg or .pdf."
        )
    if find_spec("matplotlib") is None:
        raise OptionError(
            f"{option('plot')} needs Matplotlib. {how_to_install('matplotlib', 'plot')}"
        )
    require_writable(path, *inputs)


def format_of(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()


def save(figure: Figure, path: str) -> None:
    with replacing(path) as file:
        figure.savefig(file, format=format_of(path), **PLOT_FORMATS[format_of(path)])


@contextmanager
def own_style(notify: Callable[[str], None]) -> Iterator[None]:
    """Reset the user's style except for the fonts, since it could make TeX or maths of a name."""
    import matplotlib

    own = {
        key: value for key, value in matplotlib.rcParamsDefault.items() if key.startswith(_RESET)
    }
    own |= {"text.parse_math": False, "svg.hashsalt": "pathoracle", "pdf.fonttype": 42}
    with matplotlib.rc_context(own), warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph|Matplotlib currently does not support")
        yield
    if any("Glyph" in str(warning.message) for warning in caught):
        notify("the plot's font lacks some letters (font.family in a matplotlibrc names others)")
