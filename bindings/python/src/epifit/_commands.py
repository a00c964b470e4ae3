"""A function for each command. The library holds the options, so none is listed here."""
from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias, overload

import pandas as pd
from numpy.typing import NDArray

from . import _library, _request, _tables
from ._result import Report, Result
from ._source import Source

File: TypeAlias = "str | os.PathLike[str]"
Data: TypeAlias = ("pd.DataFrame | pd.Series[Any] | NDArray[Any] | Sequence[float | None] | File"
                   " | Sequence[File] | None")


def _run(command: str, first: list[_request.Entry], options: dict[str, object]) -> Result:
    return Result(_library.run(command, first + _request.options(options)))


def _run_and_remember(command: str, data: Data, options: dict[str, object]) -> Result:
    entries = _request.data(data) + _request.options(options)
    source = Source(command, entries)
    return Result(_library.run(command, entries), source)


def fit(data: Data = None, **options: object) -> Result:
    """Fits a model whose rates change from one window of time to the next.

    `data` is a data frame, a series or list of counts, or the path of one file or several.
    The tables are `parameters`, `fitted`, `rt` and `regions`, and with `by` also `ranking`.
    fit(help=True) lists the options.
    """
    return _run_and_remember("fit", data, options)


def rt(data: Data = None, **options: object) -> Result:
    """Estimates Rt on each date, and tells whether the epidemic is growing.

    The tables are `rt`, and `rt_regions` with the verdict. rt(help=True) lists the options.
    """
    return _run_and_remember("rt", data, options)


def nowcast(data: Data = None, **options: object) -> Result:
    """Estimates what the latest periods will hold once late reports are in.

    The table is `nowcast`. nowcast(help=True) lists the options.
    """
    return _run("nowcast", _request.data(data), options)


def forecast(data: Data = None, **options: object) -> Result:
    """Forecasts the next periods, and projects scenarios.

    The table `forecast` has 23 quantiles. forecast(help=True) lists the options.
    """
    return _run("forecast", _request.data(data), options)


def backtest(data: Data = None, **options: object) -> Result:
    """Scores the forecasts that would have been made from each past row.

    The tables are `scores` and `forecast`. backtest(help=True) lists the options.
    """
    return _run("backtest", _request.data(data), options)


def compare(data: Data = None, **options: object) -> Result:
    """Fits several models, and ranks them by AICc.

    The tables are `compare` and `compare_fitted`. compare(help=True) lists the options.
    """
    return _run("compare", _request.data(data), options)


def indicators(data: Data = None, **options: object) -> Result:
    """Works out incidence, prevalence, case fatality and mortality.

    The table is `indicators`. indicators(help=True) lists the options.
    """
    return _run("indicators", _request.data(data), options)


def report(data: Data = None, **options: object) -> Report:
    """Makes the week's page: the situation, nowcast, Rt, forecast and fit.

    The result has `page` and save(), the table `week`, and the tables of those commands.
    report(help=True) lists the options.
    """
    with tempfile.TemporaryDirectory(prefix="epifit-") as scratch:
        if options.get("out") is None and options.get("shard") is None:
            options["out"] = scratch
        tables = _library.run("report", _request.data(data) + _request.options(options))
        if ".data" not in tables:  # help, or a shard
            return Report(tables, "", scratch)
        page = Path(_request.text(options["out"]), "report.html")
        return Report(tables, page.read_bytes().decode(), scratch)


def read(data: Data = None, **options: object) -> pd.DataFrame:
    """Gives the series as epifit understands them: region, date, series and value.

    What had to be assumed comes as warnings, and `attrs["notes"]` has all that was noted.
    read(help=True) gives the table of options.
    """
    tables = _library.run("read", _request.data(data) + _request.options(options))
    _library.warn_of(tables[".notes"], ["warning", "assumption"])
    frame = _tables.frame(tables.get("data") or tables["options"])
    frame.attrs["notes"] = _tables.texts(tables[".notes"], "text")
    return frame


def simulate(**options: object) -> Result:
    """Solves a model from given parameters.

    The table is `simulation`, and with observed=True also `observed`.
    simulate(help=True) lists the options.
    """
    return _run("simulate", [], options)


def analyze(**options: object) -> Result:
    """Derives a model's R0, equilibria, peak and final size.

    The table is `analysis`. analyze(help=True) lists the options.
    """
    return _run("analyze", [], options)


@overload
def models(name: None = None, **options: object) -> pd.DataFrame: ...


@overload
def models(name: File, **options: object) -> str: ...


def models(name: File | None = None, **options: object) -> pd.DataFrame | str:
    """Lists the built-in models, or gives the definition of one, or checks a model file."""
    result = _run("models", _request.operands(name), options)
    if name is None:
        return result["options" if "options" in result else "models"]
    return f"{result}\n"


def reproduce(ids: str | Sequence[str] | None = None, **options: object) -> Result:
    """Recomputes the tables and figures of the dissertations, or those with the given IDs.

    reproduce(help=True) lists the options.
    """
    return _run("reproduce", _request.operands(ids), options)


def merge(folders: File | Sequence[File] | None = None, **options: object) -> Result:
    """Joins what was saved in a list of folders under the option `shard`.

    merge(help=True) lists the options.
    """
    return _run("merge", _request.operands(folders), options)
