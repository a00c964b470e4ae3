"""Running a command in the library, and raising its errors and warnings."""
from __future__ import annotations

import threading
from collections.abc import Collection, Iterable

import numpy as np

from . import _errors, _native
from ._request import Entry
from ._tables import Table, texts
from ._values import TEXTS

ERRORS = {"usage": _errors.UsageError, "data": _errors.DataError, "model": _errors.ModelError,
          "numeric": _errors.NumericError, "io": _errors.FileError}


def run(command: str, entries: Iterable[Entry]) -> dict[str, Table]:
    tables = _native.run(command, tuple(entries),
                         threading.current_thread() is threading.main_thread())
    if ".error" in tables:
        raise _exception(tables[".error"])
    return tables


def _exception(table: Table) -> Exception:
    row = {name: values[0] if kind == TEXTS else np.frombuffer(values)[0]
           for name, (kind, values) in table}
    if row["status"] == "memory":
        return MemoryError(row["message"])
    line, column = (int(row[name]) if row[name] > 0 else None for name in ("line", "column"))
    return ERRORS.get(row["status"], _errors.EpifitError)(
        row["message"], row["code"], row["remedy"], file=row["file"], line=line, column=column,
        place=row["place"])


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
