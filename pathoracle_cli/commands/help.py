"""The layout of `--help`: the options in groups by their job, and then examples."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import click

Function = TypeVar("Function", bound=Callable[..., Any])
UNGROUPED = "Other options"


class GroupedOption(click.Option):
    def __init__(self, *names: Any, heading: str, **settings: Any) -> None:
        super().__init__(*names, **settings)
        self.heading = heading


class OptionGroup:
    """A replacement for `click.option` that puts each of its options under one heading."""

    def __init__(self, heading: str) -> None:
        self._heading = heading

    def __call__(
        self, *names: str, cls: type[GroupedOption] = GroupedOption, **settings: Any
    ) -> Callable[[Function], Function]:
        return click.option(*names, cls=cls, heading=self._heading, **settings)


class GroupedCommand(click.Command):
    """A command whose help groups its options, in the order in which they are declared."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                heading = option.heading if isinstance(option, GroupedOption) else UNGROUPED
                groups.setdefault(heading, []).append(record)
        for heading, records in groups.items():
            with formatter.section(heading if len(groups) > 1 else "Options"):
                formatter.write_dl(records)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_examples(self.epilog, formatter)


def write_examples(examples: str | None, formatter: click.HelpFormatter) -> None:
    """Write the examples line for line, since a command that is wrapped cannot be copied."""
    with formatter.section("Examples"):
        for line in (examples or "").strip().splitlines():
            formatter.write(f"  {line}".rstrip() + "\n")
