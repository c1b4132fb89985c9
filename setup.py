"""Compile the hot loops: every module whose first line is a `# cython:` directive."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SHARED = "plainspoken.core._cython"
"""Cython's support for typed arrays takes longer to compile than our loops do, so they share one copy of it."""
FLAGS = [] if os.name == "nt" else ["-O2", "-g0", "-ffp-contract=off"]
"""A fused multiplication and addition rounds differently, so only the source may ask for one."""
VECTORIZING = [] if os.name == "nt" else ["-O3"]
CORES = os.cpu_count() or 1


def extension(path: Path) -> Extension:
    headers = [header.as_posix() for header in sorted(path.parent.glob("*.h"))]
    return Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        include_dirs=[path.parent.as_posix()],
        depends=headers,
        extra_compile_args=FLAGS + (VECTORIZING if headers else []),
    )


def hot_loops() -> list[Extension]:
    modules = sorted(path for path in Path("plainspoken").rglob("*") if path.suffix in (".py", ".pyx"))
    extensions = cythonize(
        [
            Extension(SHARED, [SHARED.replace(".", "/") + ".c"], extra_compile_args=FLAGS),
            *[extension(path) for path in modules if path.read_bytes().startswith(b"# cython:")],
        ],
        build_dir="build",
        language_level=3,
        nthreads=CORES,
        shared_utility_qualified_name=SHARED,
    )
    for each in extensions:
        each.optional = True  # Without a compiler the same sources run as plain Python.
    return extensions


if __name__ == "__main__":
    setup(ext_modules=hot_loops(), options={"build_ext": {"parallel": CORES}})
