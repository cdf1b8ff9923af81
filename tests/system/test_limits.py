import os
import subprocess
import sys

import pytest

from pathoracle_cli.system import limits

VERSION_2 = (
    "0::/jobs/mine\n",
    {
        "jobs/memory.max": "5000000",
        "jobs/mine/memory.max": "max",
        "jobs/cpu.max": "250000 100000",
        "jobs/mine/cpu.max": "max 100000",
    },
)
VERSION_1 = (
    "4:memory:/jobs/mine\n3:cpu,cpuacct:/jobs\n",
    {
        "memory/jobs/memory.limit_in_bytes": "5000000",
        "cpu/cpu.cfs_quota_us": "-1",
        "cpu/cpu.cfs_period_us": "100000",
        "cpu/jobs/cpu.cfs_quota_us": "250000",
        "cpu/jobs/cpu.cfs_period_us": "100000",
    },
)


@pytest.mark.parametrize(("own", "files"), [VERSION_1, VERSION_2])
def test_the_limits_of_nested_control_groups_count(tmp_path, monkeypatch, own, files):
    for name, text in {"own": own, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(limits, "OWN_CGROUPS", str(tmp_path / "own"))
    monkeypatch.setattr(limits, "CGROUP_ROOT", str(tmp_path))
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert (limits.usable_memory(), limits.usable_cores()) == (5_000_000, 3)


def test_nothing_needs_the_resource_module(tmp_path):
    script = """
import sys
sys.modules["resource"] = None
import pathoracle_cli as pathoracle
pathoracle.build([(1, 2, 5)], "index")
print(pathoracle.open_index("index").route(1, 2).distance)
"""
    assert subprocess.check_output([sys.executable, "-Pc", script], cwd=tmp_path) == b"5.0\n"
