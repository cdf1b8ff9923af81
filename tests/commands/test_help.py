import re
import shlex
from itertools import takewhile

import pytest
from support import COMMANDS, run


def sections(*command):
    """Return each heading of the help, with the text below it."""
    _, *parts = re.split(r"^(\S.*):\n", run(*command, "--help")[0], flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def flags_in(text):
    return re.findall(r"^  (?:-\w, )?(--?[\w-]+)", text, re.MULTILINE)


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)], ids=str)
def test_help_ends_with_examples_that_the_commands_accept(command):
    heading, text = sections(*command).popitem()
    examples = [shlex.split(line) for line in text.splitlines() if line.startswith("  pathoracle")]
    assert heading == "Examples" and len(examples) >= 3
    for _, name, *words in examples:
        words = list(takewhile(lambda word: word not in ("<", ">", "|", "--help"), words))
        context = COMMANDS[name].make_context(name, words, resilient_parsing=not words)
        # `query` takes an option that it does not know for a label.
        assert not [x for x in context.params.get("words") or () if x.startswith("-")]


@pytest.mark.parametrize("name", ["build", "query", "verify"])
def test_help_has_each_option_once_in_a_small_group(name):
    groups = {heading: flags_in(text) for heading, text in sections(name).items()}
    options = [x.opts[-1] for x in COMMANDS[name].params if x.opts[0].startswith("-")]
    assert sorted(flag for flags in groups.values() for flag in flags) == sorted(
        [*options, "--help"]
    )
    assert groups["Other options"] == ["--threads", "--quiet", "--help"]
    assert max(map(len, groups.values())) <= 12
