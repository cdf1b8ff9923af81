"""The usage error for a command whose arguments are in the wrong order."""

from __future__ import annotations

import click

from pathoracle_cli.system.messages import printable


def require_index_first(index: str, *others: str) -> None:
    from pathoracle_cli.index.reader import is_index

    if not is_index(index) and (found := next((x for x in others if is_index(x)), None)):
        rest = [word for word in (index, *others) if word != found]
        command = click.get_current_context().command_path
        raise click.UsageError(
            printable(f"The index comes first: {command} {' '.join([found, *rest])}")
        )
