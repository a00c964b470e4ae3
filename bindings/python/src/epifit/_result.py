"""What a command gives back: plain data, with its tables made into data frames on first use."""
from __future__ import annotations

import html
import os
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from . import _library, _tables
from ._errors import UsageError, first_few
from ._estimates import estimates, known_region
from ._plot import Plot
from ._source import Source

# The main plots of the commands that write another before them.
LEADING_PLOTS = ("situation", "simulation")


class _Text(str):
    """Text that a console or a notebook shows as it prints."""

    def __repr__(self) -> str:
        return str(self)


class Result:
    """The tables, notes and plots of a command. Printing it shows the command's summary.

    Each table is a data frame with the columns of the command's file of that name:
    `result.parameters`, `result.rt_regions` or `result["rt-regions"]`. `tables` names them.
    """

    def __init__(self, tables: dict[str, _tables.Table], source: Source | None = None) -> None:
        _library.warn_of(tables[".notes"], ["warning"])
        texts = tables.pop(".texts")
        self._texts = dict(zip(_tables.texts(texts, "name"), _tables.texts(texts, "text")))
        self._tables = {name.lstrip("."): table for name, table in tables.items()}
        self._source = source
        self._frames: dict[str, pd.DataFrame] = {}

    @property
    def tables(self) -> tuple[str, ...]:
        """The names of the tables, with `notes` and, if any was read, `data`."""
        return tuple(self._tables)

    @property
    def plots(self) -> tuple[str, ...]:
        """The names that plot() takes."""
        names = [name.removesuffix(".gp") for name in self._texts if name.endswith(".gp")]
        return tuple(sorted(names, key=lambda name: name not in LEADING_PLOTS))

    def _find(self, wanted: object) -> str | None:
        return next((name for name in self._tables if wanted in (name, name.replace("-", "_"))),
                    None)

    def __contains__(self, name: str) -> bool:
        return self._find(name) is not None

    def __getitem__(self, name: str) -> pd.DataFrame:
        found = self._find(name)
        if found is None:
            raise KeyError(f"there is no table {name!r}, only {', '.join(self._tables)}")
        if found not in self._frames:
            self._frames[found] = _tables.frame(self._tables[found])
        return self._frames[found]

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError as error:
            raise AttributeError(*error.args) from None

    # Without this, Python would take __getitem__ for a way to iterate.
    __iter__ = None

    def __dir__(self) -> list[str]:
        names = (name.replace("-", "_") for name in self._tables)
        return [*super().__dir__(), *filter(str.isidentifier, names)]

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds no data frame, and so opens with any release of pandas."""
        return self.__dict__ | {"_frames": {}}

    def __repr__(self) -> str:
        text = (self._texts["summary"] or "").rstrip("\n")
        if "options" in self:
            return _help(text, self._tables["options"])
        return text or f"<epifit.Result with the tables {', '.join(self._tables)}>"

    def summary(self) -> str:
        """Every table and note, as the command prints them with --verbose."""
        return _Text((self._texts["details"] or "").rstrip("\n") or repr(self))

    def coef(self, parameter: str | Sequence[str] | None = None, *,
             region: object = None) -> pd.Series[float]:
        """The estimates of a fit by region, parameter and window, or of Rt by region and date.

        `parameter` and `region` choose one, which the index then leaves out, or a list.
        Window 0 stands for the whole fit. Held values are left out. An estimate that is
        unidentified or at a bound is NaN, with a warning.
        """
        return estimates(self._tables, parameter, region)["estimate"]

    def confint(self, parameter: str | Sequence[str] | None = None,
                level: float = 0.95, *, region: object = None) -> pd.DataFrame:
        """The 95% intervals of coef(), as the columns `lower` and `upper`."""
        if level != 0.95:
            raise UsageError("epifit's intervals are of 95% only", "wrong_level",
                             "leave `level` out")
        return estimates(self._tables, parameter, region)[["lower", "upper"]]

    def predict(self, **options: object) -> Result:
        """Gives forecast() for the data of a fit or of Rt, under the options that it shares.

        `options` add to those or replace them, and None drops one. A data frame is used as it was
        then. If a file has changed since, this raises DataError.
        """
        if self._source is None:
            raise UsageError("predict() needs the result of fit() or rt()", "cannot_predict",
                             "call forecast()")
        return Result(_library.run("forecast", self._source.for_forecast(options)))

    def _plots_of(self, region: object) -> dict[str, str]:
        """The names of a region's own plots, by their kind."""
        owners = {name: owner for name in self.plots
                  if (owner := self._texts.get(f"{name}.gp:region"))}
        if not owners:
            raise UsageError("no region has plots of its own in this result", "no_such_plot",
                             "leave `region` out, or make the result with `by`, and with "
                             "`region_plots` no less than the number of regions")
        wanted = known_region(region, list(dict.fromkeys(owners.values())))
        return {_kind_of(name): name for name, owner in owners.items() if owner == wanted}

    def plot(self, name: str | None = None, *, region: object = None) -> Plot:
        """The first of `plots`, or the one named. The options of the call set its looks.

        With `region`, it is one of that region's own, as in plot("rt", region="BA").
        """
        plots = {one: one for one in self.plots} if region is None else self._plots_of(region)
        if not plots:
            raise UsageError("this result has no plots", "no_such_plot", "plot one of its tables")
        name = next(iter(plots)) if name is None else name
        if name not in plots:
            raise UsageError(f"there is no plot {name!r}", "no_such_plot",
                             f"choose from {first_few(list(plots))}")
        return Plot(plots[name], self._texts[f"{plots[name]}.gp"] or "")


class Report(Result):
    """The result of report(). `page` is the text of report.html, which a notebook shows."""

    def __init__(self, tables: dict[str, _tables.Table], page: str, scratch: str) -> None:
        super().__init__(tables)
        self.page = page
        for name in ("summary", "details"):  # they name the folder, which may be a passing one
            lines = (self._texts[name] or "").splitlines(keepends=True)
            self._texts[name] = "".join(line for line in lines if scratch not in line)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the page, which needs no other file."""
        if not self.page:
            raise UsageError("this result has no page", "no_page", "leave `shard` and `help` out")
        Path(path).expanduser().write_bytes(self.page.encode())

    def _repr_html_(self) -> str | None:
        # A frame keeps the page's styles from the notebook's.
        return (f'<iframe srcdoc="{html.escape(self.page)}" sandbox="allow-scripts" '
                'style="width: 100%; height: 40em; border: 0"></iframe>') if self.page else None


def _kind_of(plot: str) -> str:
    """A region's plots have names such as "regions/ba-rt" and "forecast/1-ba"."""
    folder, _, file = plot.partition("/")
    return file.rpartition("-")[2] if folder == "regions" else folder


def _help(description: str, options: _tables.Table) -> str:
    lines = [textwrap.fill(line, 80) for line in description.splitlines()] + [""]
    for name, value, text in zip(*(_tables.texts(options, column)
                                   for column in ("name", "value", "help"))):
        lines += [f"{name}={value or True}", textwrap.indent(textwrap.fill(text, 76), "    ")]
    return "\n".join(lines)
