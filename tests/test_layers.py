"""Every import points one way, and each family of oracles keeps to its own folders."""

import re
from collections import defaultdict
from graphlib import TopologicalSorter

import pytest
from support import ROOT

from pathoracle_cli.model.facts import RULES

# The layers go from the bottom up. docs/architecture.md has them from the top down.
LAYERS = (
    "kernels system model oracles index readers building outputs querying verification api commands"
)
KERNEL_LAYERS = ["base", "graphs", "text", "parsing", "search", "paper", "exact", "maps", "outputs"]
PACKAGE = ROOT / "pathoracle_cli"


def sources(*kinds):
    """Yield each module below the package's own, with the text of one of its files."""
    for path in sorted(path for kind in kinds for path in PACKAGE.rglob(f"*.{kind}")):
        name = ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
        if name != "__init__":
            yield name, path.read_text("utf-8")


def imports():
    """Yield each module with each other module of the package that it imports."""
    for name, text in sources("py", "pyi", "pyx", "pxd"):
        for used in re.findall(r"(?:from|import) pathoracle_cli\.([\w.]+)", text):
            if used != name:
                yield name, used


def test_no_layer_imports_one_above_it():
    def height(module):
        room = module.partition(".")[0]
        return LAYERS.split().index({"errors": "system", "__main__": "commands"}.get(room, room))

    upwards = {(a, b) for a, b in imports() if height(b) > height(a)}
    # A kernel may use the types of arrays and facts, and pickle needs an old name of the index.
    of_kernels = {(a, b) for a, b in upwards if a.startswith("kernels.") and height(b) <= 2}
    assert upwards - of_kernels == {("querying.index", "api.index")}


def test_only_a_build_and_the_lists_of_a_question_use_the_readers():
    users = {(a, b) for a, b in imports() if b.startswith("readers.")}
    others = {(a, b) for a, b in users if not a.startswith(("readers.", "building."))}
    assert {a for a, _ in others} == {"querying.text_lists", "querying.python_lists"}
    assert all(b.startswith("readers.lists.") for _, b in others)


def test_no_folder_of_kernels_imports_one_above_it():
    def height(module):
        return KERNEL_LAYERS.index(module.split(".")[1])

    among_kernels = [(a, b) for a, b in imports() if a.startswith("kernels.") and "kernels." in b]
    assert among_kernels and [(a, b) for a, b in among_kernels if height(b) > height(a)] == []


def test_no_modules_import_each_other_in_a_circle():
    sorter = TopologicalSorter()
    for name, used in imports():
        sorter.add(name, used)
    # A circle raises CycleError.
    assert len(list(sorter.static_order())) > 50


@pytest.mark.parametrize(("own", "other"), [("paper", "exact"), ("exact", "paper")])
def test_a_family_of_oracles_imports_nothing_of_the_other(own, other):
    used = [b for a, b in imports() if own in a.split(".")]
    assert used and [module for module in used if other in module.split(".")] == []


def test_the_commands_import_no_algorithm():
    used = [b for a, b in imports() if a.startswith("commands.")]
    algorithms = r"oracles|kernels\.(paper|exact)|querying\.(driver|matrices|nearby)"
    assert used and [module for module in used if re.match(algorithms, module)] == []


def test_no_name_of_a_rule_or_a_top_metric_is_compared():
    names = "|".join([*RULES, "search"])
    compares = rf"""(rule|top_metric) +(==|!=|(not )?in [(\[{{])|[=!]= "({names})\""""
    assert [name for name, text in sources("py", "pyx") if re.search(compares, text)] == []


def test_no_two_classes_have_one_name():
    modules = defaultdict(set)
    for name, text in sources("py", "pyx", "pxd"):
        for found in re.findall(r"^(?:c(?:type)?def )?(?:class|struct|enum) (\w+)", text, re.M):
            modules[found].add(name)
    assert modules and {name: homes for name, homes in modules.items() if len(homes) > 1} == {}
