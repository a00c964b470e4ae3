"""Running a command in the library, and its tables as data frames."""
from __future__ import annotations

import threading
from collections.abc import Collection, Iterable
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from . import _errors, _native
from ._request import Entry
from ._values import DATES, FLAGS, TEXTS

# The columns, each as its name, its kind and its values.
Table: TypeAlias = list[tuple[str, tuple[int, Any]]]

ERRORS = {"usage": _errors.UsageError, "data": _errors.DataError, "model": _errors.ModelError,
          "numeric": _errors.NumericError, "io": _errors.FileError}
NANOSECOND_DAYS = 106_751  # how far from 1970 datetime64[ns] reaches: 1677 to 2262


def run(command: str, entries: Iterable[Entry]) -> dict[str, Table]:
    tables = _native.run(command, tuple(entries),
                         threading.current_thread() is threading.main_thread())
    if ".error" in tables:
        raise _exception(tables[".error"])
    return tables


def texts(table: Table, name: str) -> list[Any]:
    return list(dict(table)[name][1])


def _exception(table: Table) -> Exception:
    row = {name: values[0] if kind == TEXTS else np.frombuffer(values)[0]
           for name, (kind, values) in table}
    if row["status"] == "memory":
        return MemoryError(row["message"])
    line, column = (int(row[name]) if row[name] > 0 else None for name in ("line", "column"))
    return ERRORS.get(row["status"], _errors.EpifitError)(
        row["message"], row["code"], row["remedy"], file=row["file"], line=line, column=column,
        place=row["place"])


def _dates(days: Any) -> Any:
    dates = days.astype("datetime64[D]")
    if not (np.abs(days) > NANOSECOND_DAYS).any():
        return dates.astype("datetime64[ns]")
    return dates.astype(object if pd.__version__.startswith("1.") else "datetime64[s]")


def _array(kind: int, values: Any) -> Any:
    if kind == TEXTS:
        return np.array(values, object)
    numbers = np.frombuffer(values)
    if kind == FLAGS:
        return pd.arrays.BooleanArray(numbers == 1, np.isnan(numbers))
    return _dates(numbers) if kind == DATES else numbers.copy()


def frame(table: Table) -> pd.DataFrame:
    columns = {name: _array(*content) for name, content in table}
    if len(columns) == len(table):
        return pd.DataFrame(columns, copy=False)
    by_position = pd.DataFrame(dict(enumerate(_array(*content) for _, content in table)))
    return by_position.set_axis([name for name, _ in table], axis=1)


def warn_of(notes: Table, kinds: Collection[str]) -> None:
    """One warning for each code. Figures differ by region, so only the first's are shown."""
    by_code: dict[str, list[tuple[str | None, str]]] = {}
    for kind, code, region, text in zip(*(texts(notes, name)
                                          for name in ("kind", "code", "region", "text"))):
        if kind in kinds:
            by_code.setdefault(code, []).append((region, text))
    for code, rows in by_code.items():
        regions = list(dict.fromkeys(region for region, _ in rows if region))
        lines = [f"{region}: {text}" if region else text for region, text in rows
                 if not region or region == regions[0]]
        if regions[1:]:
            lines.append(f"Likewise in {_errors.first_few(regions[1:])}.")
        _errors.warn("\n".join(lines), code, regions)
