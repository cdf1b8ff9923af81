"""The manual's examples run, and print what it says."""

import os
import re
import shlex
import subprocess
import sys
from dataclasses import fields

import pytest
from support import COMMANDS, ROOT, SAMPLES, code_blocks

from pathoracle_cli.readers.osm.profile import Profile

FOLDERS = "docs", "formats", "sample_graphs"
PAGES = [ROOT / "README.md", *(page for x in FOLDERS for page in sorted(ROOT.glob(f"{x}/*.md")))]


@pytest.mark.parametrize(
    "page", [str(x.relative_to(ROOT)) for x in PAGES if "```console" in x.read_text("utf-8")]
)
def test_a_page_shows_real_output(shell, tmp_path, page):
    def comparable(text):
        # Times vary, and so do sizes with the version of zstd.
        return re.sub(r"(Wrote +\S+).*", r"\1", text).split()

    saved = r"Save\s+this\s+as\s+`(.+?)`:\n\n```\w+\n(.*?)```"
    for name, text in re.findall(saved, (ROOT / page).read_text("utf-8"), re.DOTALL):
        (tmp_path / name).write_text(text)
    for block in code_blocks(page, "console"):
        for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE):
            assert comparable(shell(command)) == comparable(shown)


def test_the_python_example_runs(shell, tmp_path):
    (tmp_path / "example.py").write_text(
        code_blocks("docs/python.md", "python")[0] + "print(len(metres))"
    )
    assert shell(f"{shlex.quote(sys.executable)} example.py") == "2\n"


def test_the_page_on_profiles_has_every_key():
    page = (ROOT / "docs/profiles.md").read_text(encoding="utf-8")
    assert [key.name for key in fields(Profile) if not re.search(rf"`\[?{key.name}\b", page)] == []


def test_the_reference_has_every_option():
    reference = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    options = [option for command in COMMANDS.values() for option in command.params]
    flags = [option.opts for option in options if option.opts[0].startswith("-")]
    mentioned = set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", reference))
    assert [names for names in flags if mentioned.isdisjoint(names)] == []


def anchors_of(page):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"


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
    (made := tmp_path / "made").mkdir()
    subprocess.run([sys.executable, SAMPLES / "make_samples.py", made], check=True)
    assert len(os.listdir(made)) == 14
    assert all(path.read_bytes() == (SAMPLES / path.name).read_bytes() for path in made.iterdir())
