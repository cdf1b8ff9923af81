import shlex
import subprocess

import pytest
from support import COMMAND, SAMPLES


@pytest.fixture(autouse=True)
def fresh_clone(tmp_path, monkeypatch):
    """Each example starts in a folder that has nothing but the sample graphs."""
    (tmp_path / "sample_graphs").symlink_to(SAMPLES)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shell():
    define = f'set -eo pipefail; pathoracle() {{ {shlex.join(COMMAND)} "$@"; }}\n'
    return lambda script: subprocess.check_output(
        ["bash", "-c", define + script], stderr=subprocess.STDOUT, encoding="utf-8"
    )
