"""Compile the kernels. Everything else about the package is in pyproject.toml.

PATHORACLE_CHECKED=1 turns on bounds checks and assertions, as the tests want them.
"""

import gc
import os
import subprocess
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CHECKED = os.environ.get("PATHORACLE_CHECKED") == "1"
VARIANT = "checked" if CHECKED else "release"
JOBS = os.cpu_count() or 1
# Cython's support for memoryviews, which would otherwise be most of every module's compile time.
SHARED = "pathoracle_cli.kernels.base._cython"
# Intel's Skylake family runs a jump slowly if it touches a 32-byte boundary, so a loop that merely
# moves can lose a fifth of its speed. These ask GCC and Clang to pad such jumps, on x86 only.
ALIGNED_JUMPS = "-Wa,-mbranches-within-32B-boundaries", "-mbranches-within-32B-boundaries"


def extension(name: str, source: str) -> Extension:
    return Extension(
        name,
        [source],
        define_macros=[] if CHECKED else [("CYTHON_WITHOUT_ASSERTIONS", None)],
        # Fused multiply-adds would make an index's bytes depend on the processor.
        extra_compile_args=["-O1" if CHECKED else "-O3", "-g0", "-w", "-ffp-contract=off"],
    )


def kernels() -> list[Extension]:
    # Cython makes millions of objects that live long. Looking for garbage as often as Python
    # usually does takes a third of its time.
    gc.set_threshold(200_000, 100, 100)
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


class BuildKernels(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        # An editable install resets this command, and so forgets an option given to setup().
        self.parallel = self.parallel or JOBS

    def build_extensions(self) -> None:
        flags = next(([flag] for flag in ALIGNED_JUMPS if self._compiler_takes(flag)), [])
        for module in self.extensions:
            module.extra_compile_args += flags
        super().build_extensions()

    def _compiler_takes(self, flag: str) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "empty.c").write_text("int main(void) { return 0; }\n")
            command = [*self.compiler.compiler_so, flag, "-c", "empty.c"]
            return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0


# Cython's worker processes may import this file.
if __name__ == "__main__":
    setup(
        ext_modules=kernels(),
        cmdclass={"build_ext": BuildKernels},
        options={"build": {"build_base": f"build/{VARIANT}"}},
    )
