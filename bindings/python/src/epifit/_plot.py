"""The command's plots, drawn by gnuplot from their scripts."""
from __future__ import annotations

import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ._errors import FileError, UsageError

FORMATS = ("svg", "png", "pdf")


@dataclass(frozen=True, repr=False)
class Plot:
    """A plot that shows in a notebook. `script` is gnuplot's, and holds its own data."""

    name: str
    script: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Draws it in a file whose name ends in .svg, .png or .pdf."""
        target = Path(path).expanduser()
        extension = target.suffix[1:].lower()
        if extension not in FORMATS:
            raise UsageError(f"a plot cannot be saved as '{target.name}'", "plot_format",
                             "end the name in .svg, .png or .pdf")
        target.write_bytes(self._draw(extension))

    def _draw(self, extension: str) -> bytes:
        with tempfile.TemporaryDirectory(prefix="epifit-") as folder:
            Path(folder, "plot.gp").write_text(self.script, encoding="utf-8")
            try:
                done = subprocess.run(["gnuplot", "-d", "-e", f"only = '{extension}'", "plot.gp"],
                                      cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
            except FileNotFoundError:
                raise FileError("plots are drawn by gnuplot, which was not found", "no_gnuplot",
                                "on Debian and Ubuntu: sudo apt install gnuplot-nox") from None
            picture = b"".join(path.read_bytes() for path in Path(folder).glob(f"*.{extension}"))
        if done.returncode != 0 or not picture:
            said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise FileError(f"gnuplot could not draw '{self.name}': {said}", "plot_failed",
                            "png and pdf need a gnuplot that was built with cairo")
        return picture

    def _repr_svg_(self) -> str:
        return self._draw("svg").decode()

    def _repr_png_(self) -> bytes:
        return self._draw("png")

    def __repr__(self) -> str:
        return f"<epifit.Plot {self.name!r}: .save('plot.png') draws it>"
