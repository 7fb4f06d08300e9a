"""Compiles the kernels. Everything else is declared in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# NOISYSPELL_CHECKED=1 builds with bounds checks and AddressSanitizer, for .ci/sanitize.
CHECKED = os.environ.get("NOISYSPELL_CHECKED") == "1"

if CHECKED:
    COMPILE = ["-O1", "-g", "-fsanitize=address", "-D_GLIBCXX_ASSERTIONS"]
    LINK = ["-fsanitize=address"]
elif sys.platform == "win32":
    COMPILE, LINK = ["/O2"], []
else:
    # Fused multiply-add would make scores, and so tables, differ between processors.
    COMPILE, LINK = ["-O3", "-g0", "-ffp-contract=off"], []

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        extra_compile_args=COMPILE,
        extra_link_args=LINK,
    )
    for source in sorted(Path("spacy_noisyspell").rglob("*.pyx"))
]

setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "show_performance_hints": not CHECKED,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
