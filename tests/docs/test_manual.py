"""The manual's examples run, and print what it says."""

import os
import re
import shlex
import subprocess
import sys
from dataclasses import fields

import pytest
from support import COMMAND, ROOT, SAMPLES, code_blocks

from pathoracle_cli.commands.main import pathoracle as group
from pathoracle_cli.readers.maps.profile import Profile

PAGES = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("formats/*.md")]


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "sample_graphs").symlink_to(SAMPLES)
    define = f'set -eo pipefail; pathoracle() {{ {shlex.join(COMMAND)} "$@"; }}\n'
    return lambda script: subprocess.check_output(
        ["bash", "-c", define + script], cwd=tmp_path, stderr=subprocess.STDOUT, encoding="utf-8"
    )


@pytest.mark.parametrize(
    "page", [str(x.relative_to(ROOT)) for x in PAGES if "```console" in x.read_text("utf-8")]
)
def test_a_page_shows_real_output(shell, page):
    def comparable(text):
        # Times vary, and so do sizes with the version of zstd.
        return re.sub(r"(Wrote +\S+).*", r"\1", text).split()

    for block in code_blocks(page, "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
            assert comparable(shell(command)) == comparable(shown)


def test_the_shell_recipes_run(shell, tmp_path):
    _, *outputs, conversation, _ = map(shell, code_blocks("docs/recipes.md", "sh"))
    table, nearest, within, [edges], longest = (
        [line.split("\t") for line in output.splitlines()] for output in outputs
    )
    quickest = [cell for row in table[1:] for cell in sorted(row[1:], key=float)[:2]]
    assert [row[2] for row in nearest] == quickest and len(quickest) == 6
    assert len(within) > 9 and all(row[1] == "Hospital" and float(row[2]) <= 60 for row in within)
    assert (len(edges), len(longest)) == (5, 3) and "Street" in edges[4]
    assert re.fullmatch(r"Harbour is \d+ m from Market\n", conversation)
    assert '"ok": true' in (tmp_path / "report.json").read_text()


def test_pandas_reads_labels_as_they_are(shell, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "odd.txt").write_text("007 NA 2\n")
    shell("pathoracle build odd.txt -qo odd")
    shell("printf '007 NA\\n007 7\\n' | pathoracle query odd -o paths.csv || true")
    exec(code_blocks("docs/recipes.md", "python")[0], made := {})
    assert made["rows"].fillna(-1).to_numpy().tolist() == [
        ["007", "NA", 2, "007 NA"],
        ["007", "7", -1, ""],
    ]


def test_the_python_example_runs(shell, tmp_path):
    (tmp_path / "example.py").write_text(
        code_blocks("docs/python.md", "python")[0] + "print(len(metres))"
    )
    assert shell(f"{shlex.quote(sys.executable)} example.py") == "2\n"


def test_the_example_of_a_profile_works_and_the_page_has_every_key(shell, tmp_path):
    (tmp_path / "lorry.toml").write_text(code_blocks("docs/profiles.md", "toml")[0])
    assert "lorry.toml" in shell(
        "pathoracle build sample_graphs/riverton.osm -o i --profile lorry.toml"
    )
    page = (ROOT / "docs/profiles.md").read_text(encoding="utf-8")
    assert [key.name for key in fields(Profile) if not re.search(rf"`\[?{key.name}\b", page)] == []


def test_the_reference_has_every_option():
    reference = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    options = [option for command in group.commands.values() for option in command.params]
    flags = [option.opts for option in options if option.opts[0].startswith("-")]
    mentioned = set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", reference))
    assert [names for names in flags if mentioned.isdisjoint(names)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#:]+)[#)]", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_files_that_the_architecture_names_exist():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    files = [
        path.as_posix()
        for folder in ("pathoracle_cli", "tests")
        for path in (ROOT / folder).rglob("*.py*")
    ]
    named = re.findall(r"`([\w/]+\.pyx?)`", page)
    assert named and [x for x in named if not any(path.endswith(f"/{x}") for path in files)] == []


def test_the_samples_are_what_their_script_makes(tmp_path):
    subprocess.run([sys.executable, SAMPLES / "make_samples.py", tmp_path], check=True)
    assert len(os.listdir(tmp_path)) == 14
    assert all(
        path.read_bytes() == (SAMPLES / path.name).read_bytes() for path in tmp_path.iterdir()
    )
