"""The group of commands, and the one place where errors become messages and exit codes."""

from __future__ import annotations

import io
import os
import sys
import warnings
from importlib import import_module
from typing import NoReturn

import click

from pathoracle_cli import __version__
from pathoracle_cli.commands.help import write_examples
from pathoracle_cli.commands.terminal import CLOSED_PIPE, COULD_NOT_RUN, as_flag, complain, leave
from pathoracle_cli.errors import PathOracleError, PathOracleWarning
from pathoracle_cli.system.messages import spell_options_with

COMMANDS = ["build", "inspect", "query", "verify"]
EXAMPLES = """
# Build an index once, then ask it as often as you like
pathoracle build roads.csv -o roads.oracle
pathoracle query roads.oracle "Mill Lane" Quay
pathoracle query roads.oracle < pairs.txt > paths.tsv

# Each command has its own options and examples
pathoracle query --help

# Completion in bash, and likewise in zsh
eval "$(_PATHORACLE_COMPLETE=bash_source pathoracle)"
"""


class _Commands(click.Group):
    """A group that imports each command on demand, so that a query does not wait for the others."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # A mistyped name loads all commands, since click suggests only those that it holds.
        for name in [cmd_name] if cmd_name in COMMANDS else COMMANDS:
            self.add_command(getattr(import_module(f"pathoracle_cli.commands.{name}"), name))
        return super().get_command(ctx, cmd_name)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_examples(EXAMPLES, formatter)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="pathoracle", message="%(prog)s %(version)s")
def pathoracle() -> None:
    """Turn a graph or a map into a small index, then get paths from it in microseconds."""


def run() -> NoReturn:
    # Builds use no linear algebra, and its idle threads would spin on the cores that they need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    spell_options_with(as_flag)
    # The commands print these warnings themselves, among their notices.
    warnings.simplefilter("ignore", PathOracleWarning)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", write_through=True)
    try:
        pathoracle.main(prog_name="pathoracle")
    except SystemExit as stop:
        leave(int(stop.code or 0))
    except PathOracleError as error:
        complain(str(error))
    except MemoryError:
        complain("there is not enough memory. Free some, or use fewer --threads or --landmarks.")
    except RuntimeError as error:
        if "new thread" not in str(error):
            raise
        complain("the system allows no more threads. Use fewer --threads.")
    except BrokenPipeError:
        leave(CLOSED_PIPE)
    except OSError as error:
        complain(f"{error.strerror or error}.")
    leave(COULD_NOT_RUN)
