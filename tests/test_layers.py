"""Every import points one way."""

import re
from graphlib import TopologicalSorter

from support import ROOT

# From the bottom up, as docs/architecture.md has them from the top down.
LAYERS = (
    "errors label_text units limits options work facts arrays kernels graph places index "
    "readers oracles layout building outputs querying verification commands __main__"
)


def imports():
    """Each module with those of the package that it imports."""
    package = ROOT / "pathoracle_cli"
    for path in [
        path for kind in ("py", "pyi", "pyx", "pxd") for path in package.rglob(f"*.{kind}")
    ]:
        name = ".".join(path.relative_to(package).with_suffix("").parts)
        if name != "__init__":
            found = re.findall(r"from pathoracle_cli\.([\w.]+) c?import", path.read_text("utf-8"))
            yield name, set(found) - {name}


def test_no_layer_imports_one_above_it():
    def height(module):
        return LAYERS.split().index(module.partition(".")[0])

    upward = [(a, b) for a, used in imports() for b in used if height(b) > height(a)]
    assert upward == []


def test_no_modules_import_each_other_in_a_circle():
    sorter = TopologicalSorter()
    for name, used in imports():
        sorter.add(name, *used)
    assert len(list(sorter.static_order())) > 50
