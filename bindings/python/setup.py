"""Builds the C library of library/ with CMake, and links it into the extension."""
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

LIBRARY = Path("library")


def version() -> str:
    project = (LIBRARY / "CMakeLists.txt").read_text(encoding="utf-8")
    return str(re.findall(r"project\(epifit VERSION (\S+)", project)[0])


def check_tools() -> None:
    present = {
        "cmake": shutil.which("cmake"),
        "pkg-config": shutil.which(os.environ.get("PKG_CONFIG", "pkg-config")),
        "make": shutil.which("make") or shutil.which("ninja"),
        "python3-dev": Path(sysconfig.get_path("include"), "Python.h").exists(),
    }
    missing = " ".join(name for name, found in present.items() if not found)
    if missing:
        raise SystemExit(f"epifit needs these to be built: {missing}\n"
                         f"On Debian and Ubuntu: sudo apt install {missing}")


def cmake(*arguments: object) -> None:
    # Python's CFLAGS are left out, so that the arithmetic is compiled as the command's is.
    defaults = {"CC": sysconfig.get_config_var("CC") or "cc",
                "CMAKE_GENERATOR": "Ninja" if shutil.which("ninja") else "Unix Makefiles",
                "CMAKE_BUILD_PARALLEL_LEVEL": str(os.cpu_count() or 1)}
    if subprocess.run(["cmake", *map(str, arguments)], env=defaults | dict(os.environ)).returncode:
        raise SystemExit("epifit's C library could not be built: the reason is above.")


class BuildWithLibrary(build_ext):
    def build_extension(self, extension: Extension) -> None:
        check_tools()
        source, folder = Path(self.build_temp, "source"), Path(self.build_temp, "library")
        # With a checkout's links followed, a compiler cache sees the paths that an archive has.
        shutil.rmtree(source, ignore_errors=True)
        shutil.copytree(LIBRARY, source)
        cmake("-S", source, "-B", folder, "-DEPIFIT_LIBRARY_ONLY=ON", "--log-level=WARNING")
        cmake("--build", folder)
        gsl = subprocess.check_output(
            [os.environ.get("PKG_CONFIG", "pkg-config"), "--cflags", "gsl"], text=True)
        extension.extra_compile_args = shlex.split(gsl)
        extension.extra_objects = extension.depends = [str(folder / "libepifit_static.a")]
        extension.extra_link_args = shlex.split((folder / "link-flags.txt").read_text())
        super().build_extension(extension)


setup(
    version=version(),
    ext_modules=[Extension("epifit._native", ["src/native.c"], py_limited_api=True,
                           include_dirs=[str(LIBRARY / "include")])],
    cmdclass={"build_ext": BuildWithLibrary},
    options={"bdist_wheel": {"py_limited_api": "cp310"}},
)
