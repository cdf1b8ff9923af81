"""The short recipes run as printed. Each long one has a file of its own."""

import re

from support import code_blocks

PAGE = "docs/recipes.md"


def test_the_shell_recipes_run(shell, tmp_path):
    _, *outputs, conversation, _, _, osmnx = map(shell, code_blocks(PAGE, "sh"))
    table, nearest, within, [edges], longest = (
        [line.split("\t") for line in output.splitlines()] for output in outputs
    )
    quickest = [cell for row in table[1:] for cell in sorted(row[1:], key=float)[:2]]
    assert [row[2] for row in nearest] == quickest and len(quickest) == 6
    assert len(within) > 9 and all(row[1] == "Hospital" and float(row[2]) <= 60 for row in within)
    assert (len(edges), len(longest)) == (5, 3) and "Street" in edges[4]
    assert re.fullmatch(r"Harbour is \d+ m from Market\n", conversation)
    assert '"ok": true' in (tmp_path / "report.json").read_text()
    assert "centre.oracle" in osmnx
    exec(code_blocks(PAGE, "python", "Rows in a spreadsheet")[0], made := {})
    assert made["rows"].iloc[0].tolist()[:2] == ["Old Mill", "Harbour"]


def test_pandas_reads_labels_as_they_are(shell, tmp_path):
    (tmp_path / "odd.txt").write_text("007 NA 2\n")
    shell("pathoracle build odd.txt -qo odd")
    shell("printf '007 NA\\n007 7\\n' | pathoracle query odd -o paths.csv || true")
    exec(code_blocks(PAGE, "python", "Rows in a spreadsheet")[0], made := {})
    assert made["rows"].fillna(-1).to_numpy().tolist() == [
        ["007", "NA", 2, "007 NA"],
        ["007", "7", -1, ""],
    ]
