"""The libraries that only some formats need."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from pathoracle_cli.errors import InputError


def load_library(module: str, name: str, kind: str, extra: str = "formats") -> Any:
    """Import an optional library, or raise an InputError that says the file `name` needs it."""
    try:
        return import_module(module)
    except ImportError:
        library = module.partition(".")[0]
        raise InputError(
            f"{name} is {kind}, and reading it takes {library}. {how_to_install(library, extra)}"
        ) from None


def how_to_install(library: str, extra: str) -> str:
    return (
        f'Install pathoracle with its {extra} extra (pip install ".[{extra}]" in a clone), '
        f"or run: pip install {library}"
    )
