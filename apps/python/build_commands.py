"""The commands by which setuptools has CMake build the extension module."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[2]
VERSION: str = re.findall(
    r"project\(adversary VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text(encoding="utf-8")
)[0]
NEEDS = (
    "CMake, a C++20 compiler, Abseil, Boost, Eigen, fmt and nlohmann-json; "
    "notes/python.md names their packages"
)


def source_files() -> list[str]:
    """List the files that the build reads, so that a source archive has them."""
    folders = ["algorithms", "apps/library", "apps/python", "constructions", "lib"]
    paths = [path for folder in folders for path in (ROOT / folder).rglob("*")]
    return ["CMakeLists.txt"] + sorted(
        path.relative_to(ROOT).as_posix()
        for path in paths
        if path.is_file()
        and "__pycache__" not in path.parts
        and ".egg-info" not in str(path.parent)
    )


class Build(build):
    """Builds the package, and then writes the type stubs of its commands."""

    def initialize_options(self) -> None:
        super().initialize_options()
        self.build_base = "build-python"
        # pyproject.toml cannot declare an extension module before setuptools 74.
        self.distribution.ext_modules = [Extension("adversary._core", source_files())]

    def run(self) -> None:
        super().run()
        subprocess.run(
            [sys.executable, "-B", "-m", "adversary._stubs"], cwd=self.build_lib, check=True
        )


class BuildExtension(build_ext):
    """Runs CMake. CMAKE_ARGS and CMAKE_BUILD_PARALLEL_LEVEL are passed on to it."""

    def build_extension(self, extension: Extension) -> None:
        import pybind11

        folder = Path(self.build_temp).resolve()
        target = Path(self.get_ext_fullpath(extension.name))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        options = [
            "-DADVERSARY_PYTHON=ON",
            "-DADVERSARY_COMMAND=OFF",
            "-DADVERSARY_TESTS=OFF",
            f"-DPython_EXECUTABLE={sys.executable}",
            f"-Dpybind11_DIR={pybind11.get_cmake_dir()}",
            *shlex.split(os.environ.get("CMAKE_ARGS", "")),
        ]
        try:
            subprocess.run(["cmake", "-S", ROOT, "-B", folder, *options], check=True)
        except (OSError, subprocess.CalledProcessError):
            sys.exit(f"error: adversary needs {NEEDS}")
        subprocess.run(
            ["cmake", "--build", folder, "--target", "adversary_python", "-j", jobs], check=True
        )
        target.parent.mkdir(parents=True, exist_ok=True)
        self.copy_file(str(folder / "python" / "adversary" / target.name), str(target))
