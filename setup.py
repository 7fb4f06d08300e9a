"""Compiles the kernels. Everything else is declared in pyproject.toml."""

import hashlib
import multiprocessing
import os
import shutil
import subprocess
import sys
import threading
from functools import cached_property
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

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

# Later standards' headers take far longer to read, once for each module.
DIALECT = [] if sys.platform == "win32" else ["-std=c++11"]
LIGHTLY = [] if sys.platform == "win32" else ["-O1"]  # for the support code, which no loop calls
COMMON_HEADERS = ("Python.h", "algorithm", "cmath", "ios", "stdexcept", "typeinfo", "vector")

PACKAGE = Path("spacy_noisyspell")
# Cython's support code is most of a small module, so it is compiled once, into this one.
SUPPORT = "spacy_noisyspell._kernels._cython"
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
    "optimize.unpack_method_calls": False,
    "show_performance_hints": not CHECKED,
}
TOOLCHAIN = ("CC", "CXX", "CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS", "ARCHFLAGS")


def digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]


class BuildChanged(build_ext):
    """Keeps each module in build/, as pip gives every editable install an empty folder."""

    def build_extensions(self) -> None:
        self._precompiling = threading.Lock()
        super().build_extensions()

    @cached_property
    def _precompiled(self) -> list[str]:
        """Options that spare each module the reading of the headers that all include."""
        command = getattr(self.compiler, "compiler_so_cxx", None)
        if sys.platform != "linux" or not command:
            return []
        header = Path(self.build_temp, "common.h")
        header.parent.mkdir(parents=True, exist_ok=True)
        includes = "".join(f"#include <{name}>\n" for name in COMMON_HEADERS)
        header.write_text(f"#define PY_SSIZE_T_CLEAN\n{includes}")
        folders = [f"-I{folder}" for folder in self.compiler.include_dirs]
        options = [*folders, *COMPILE, *DIALECT, "-x", "c++-header", header, "-o", f"{header}.gch"]
        failed = subprocess.run([*command, *options]).returncode
        return [] if failed else ["-include", str(header)]

    def build_extension(self, ext: Extension) -> None:
        target = Path(self.get_ext_fullpath(ext.name))
        headers = sorted(PACKAGE.rglob("*.h"))
        inputs = digest(
            [Path(file).read_bytes() for file in [*ext.sources, *headers]],
            [ext.extra_compile_args, ext.extra_link_args, ext.define_macros, self.debug],
            [sys.version, self.plat_name, *map(os.environ.get, TOOLCHAIN)],
        )
        kept = Path("build", "modules", target.name, ext.name, inputs)
        if kept.exists() and not self.force:
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(kept, target)
            return
        target.unlink(missing_ok=True)  # or setuptools would go by its date
        if ext.language == "c++":
            with self._precompiling:
                ext.extra_compile_args = ext.extra_compile_args + self._precompiled
        super().build_extension(ext)
        shutil.rmtree(kept.parent, ignore_errors=True)
        kept.parent.mkdir(parents=True)
        Path(shutil.copy(target, kept.with_suffix(".part"))).replace(kept)


def extension(source: Path) -> Extension:
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++" if source.suffix == ".pyx" else None,
        extra_compile_args=COMPILE + (DIALECT if source.suffix == ".pyx" else LIGHTLY),
        extra_link_args=LINK,
    )


def translated() -> list[Extension]:
    """Cython goes by dates, and in an isolated build its own headers are new each time."""
    folder = Path("build", f"cython-{digest(SUPPORT, DIRECTIVES)}")
    sources = sorted(PACKAGE.rglob("*.pyx"))
    declarations = [file.read_bytes() for file in sorted(PACKAGE.rglob("*.pxd"))]
    stamps = {}
    for source in sources:
        code, stamp = folder / source.with_suffix(".cpp"), folder / source.with_suffix(".stamp")
        stamps[stamp] = digest(source.read_bytes(), declarations)
        if code.exists() and stamp.exists() and stamp.read_text() == stamps[stamp]:
            code.touch()
        else:
            stamp.unlink(missing_ok=True)
    extensions = cythonize(
        list(map(extension, [Path(*SUPPORT.split(".")).with_suffix(".c"), *sources])),
        build_dir=str(folder),
        shared_utility_qualified_name=SUPPORT,
        compiler_directives=DIRECTIVES,
        # A worker that is not forked would run this file again.
        nthreads=os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0,
    )
    for stamp, inputs in stamps.items():
        stamp.write_text(inputs)
    return extensions


setup(
    ext_modules=translated(),
    cmdclass={"build_ext": BuildChanged},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
