"""The `pathoracle` command, and `python -m pathoracle_cli`."""

from pathoracle_cli.kernels.base import exit_on_signals


def main() -> None:
    # This comes first, so that Ctrl-C during the imports is as quiet as at any other time.
    exit_on_signals()
    from pathoracle_cli.commands.main import run

    run()


if __name__ == "__main__":
    main()
