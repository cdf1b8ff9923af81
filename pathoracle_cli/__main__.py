"""The `pathoracle` command, and `python -m pathoracle_cli`."""

import gc
import sys

from pathoracle_cli.kernels.base import exit_on_signals


def main() -> None:
    # This comes first, so that Ctrl-C during the imports is as quiet as at any other time.
    exit_on_signals()
    if sys.argv[1:2] == ["query"]:
        # Most of a single query is imports, which make many objects and no garbage.
        gc.set_threshold(50_000)
    from pathoracle_cli.commands.main import run

    run()


if __name__ == "__main__":
    main()
