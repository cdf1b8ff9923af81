"""Print what building and running the package needs, with one of its extras.

`oldest` prints the package's own requirements pinned to their lower bounds, and `oldest-build`
just those of its build.
"""

import re
import sys
import tomllib
from pathlib import Path

settings = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
extras = settings["project"]["optional-dependencies"]


def requirements_of(extra: str) -> list[str]:
    found = []
    for requirement in extras.get(extra, []):
        own = re.fullmatch(r"pathoracle\[(\w+)\]", requirement)
        found += requirements_of(own[1]) if own else [requirement]
    return found


to_build, to_run = settings["build-system"]["requires"], settings["project"]["dependencies"]
if sys.argv[1] == "oldest-build":
    print("\n".join(to_build).replace(">=", "=="))
elif sys.argv[1] == "oldest":
    print("\n".join(to_run + requirements_of("plot")).replace(">=", "=="))
else:
    print("\n".join(to_build + to_run + requirements_of(sys.argv[1])))
