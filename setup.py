"""Compile the kernels. Everything else about the package is in pyproject.toml.

PATHORACLE_SANITIZED=1 compiles the same C with AddressSanitizer, UBSan and assertions.
"""

import gc
import os
import subprocess
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SANITIZED = os.environ.get("PATHORACLE_SANITIZED") == "1"
JOBS = os.cpu_count() or 1
# Cython's support for memoryviews, which would otherwise be most of every module's compile time.
SHARED = "pathoracle_cli.kernels._cython"
# Fused multiply-adds would make an index's bytes depend on the processor. Cython writes functions
# and variables that it then does not use.
FLAGS = ["-ffp-contract=off", "-Wno-unused"]
RELEASE_FLAGS = ["-O3", "-g0", "-DCYTHON_WITHOUT_ASSERTIONS"]
SANITIZERS = "-fsanitize=address,undefined,float-cast-overflow"
# Python's own flags let signed numbers wrap round, which would hide their overflows.
SANITIZER_FLAGS = ["-O1", "-g1", SANITIZERS, "-fno-wrapv"]
# Intel's Skylake family runs a jump slowly if it touches a 32-byte boundary, so a loop that merely
# moves can lose a fifth of its speed. These ask GCC and Clang to pad such jumps, on x86 only.
ALIGNED_JUMPS = "-Wa,-mbranches-within-32B-boundaries", "-mbranches-within-32B-boundaries"
# GCC stops inlining once a large module has grown by some share, even a read of a column in a hot
# loop. With this, none of ours counts as large. Clang has no such limit, and warns of the flag.
FULL_INLINING = "--param=large-unit-insns=200000"


def kernels() -> list[Extension]:
    """Each folder is one module, whose `__init__.pyx` includes the other files.

    A module has much fixed code, so a hundred small ones take twice as long to compile and load.
    """
    sources = sorted(Path("pathoracle_cli/kernels").rglob("__init__.pyx"))
    modules = [Extension(".".join(s.with_suffix("").parts), [s.as_posix()]) for s in sources]
    return [Extension(SHARED, [SHARED.replace(".", "/") + ".c"]), *modules]


def translated_to_c(modules: list[Extension]) -> list[Extension]:
    # Cython makes millions of objects that live long. Looking for garbage as often as Python
    # usually does takes a third of its time.
    gc.set_threshold(200_000, 100, 100)
    return cythonize(
        modules,
        build_dir="build/c",
        quiet=True,
        nthreads=JOBS,
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "initializedcheck": False,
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
        """Cython runs only here, so that an sdist or the metadata does not wait for it."""
        in_c = {module.name: module.sources for module in translated_to_c(self.extensions)}
        aligned = next(([flag] for flag in ALIGNED_JUMPS if self._compiler_takes(flag)), [])
        inlining = [FULL_INLINING] if self._compiler_takes(FULL_INLINING, "-Werror") else []
        flags = FLAGS + (SANITIZER_FLAGS if SANITIZED else RELEASE_FLAGS + aligned + inlining)
        for module in self.extensions:
            module.sources, module.extra_compile_args = in_c[module.name], flags
            module.extra_link_args = [SANITIZERS] if SANITIZED else []
        super().build_extensions()

    def _compiler_takes(self, *flags: str) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "empty.c").write_text("int main(void) { return 0; }\n")
            command = [*self.compiler.compiler_so, *flags, "-c", "empty.c"]
            return subprocess.run(command, cwd=folder, capture_output=True).returncode == 0


# Cython's worker processes may import this file.
if __name__ == "__main__":
    setup(
        ext_modules=kernels(),
        cmdclass={"build_ext": BuildKernels},
        options={"build": {"build_base": "build/sanitized" if SANITIZED else "build/release"}},
    )
