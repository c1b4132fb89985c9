"""Compile the hot loops: every module whose first line is a `# cython:` directive."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup


def hot_loops() -> list[Extension]:
    modules = sorted(path for path in Path("plainspoken").rglob("*") if path.suffix in (".py", ".pyx"))
    sources = [path for path in modules if path.read_bytes().startswith(b"# cython:")]
    flags = [] if os.name == "nt" else ["-O3", "-g0"]
    extensions = cythonize(
        [
            Extension(
                ".".join(path.with_suffix("").parts), [path.as_posix()], [str(path.parent)], extra_compile_args=flags
            )
            for path in sources
        ],
        build_dir="build",
        language_level=3,
    )
    for extension in extensions:
        extension.optional = True  # Without a compiler the same sources run as plain Python.
    return extensions


setup(ext_modules=hot_loops(), options={"build_ext": {"parallel": os.cpu_count()}})
