"""Compile the kernels. Everything else about the package is in pyproject.toml.

PATHORACLE_CHECKED=1 turns on bounds checks and assertions, as the tests want them.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("PATHORACLE_CHECKED") == "1"
VARIANT = "checked" if CHECKED else "release"
JOBS = os.cpu_count() or 1
# Cython's support for memoryviews, which would otherwise be most of every module's compile time.
SHARED = "pathoracle_cli.kernels.base._cython"


def extension(name: str, source: str) -> Extension:
    return Extension(
        name,
        [source],
        define_macros=[] if CHECKED else [("CYTHON_WITHOUT_ASSERTIONS", None)],
        # Fused multiply-adds would make an index's bytes depend on the processor.
        extra_compile_args=["-O1" if CHECKED else "-O3", "-g0", "-w", "-ffp-contract=off"],
    )


def kernels() -> list[Extension]:
    sources = sorted(Path("pathoracle_cli/kernels").rglob("*.pyx"))
    modules = [extension(".".join(s.with_suffix("").parts), s.as_posix()) for s in sources]
    return cythonize(
        [extension(SHARED, SHARED.replace(".", "/") + ".c"), *modules],
        build_dir=f"build/{VARIANT}/c",
        quiet=True,
        nthreads=JOBS,
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,
            "show_performance_hints": False,
        },
    )


# Cython's worker processes may import this file.
if __name__ == "__main__":
    setup(
        ext_modules=kernels(),
        options={"build": {"build_base": f"build/{VARIANT}"}, "build_ext": {"parallel": JOBS}},
    )
