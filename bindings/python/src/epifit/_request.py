"""A call's arguments as entries for the library. They are copies, so later changes miss them."""
from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from . import _values
from ._errors import UsageError, wrong_type
from ._values import DATES, MISSING, TEXTS, Array, Scalar

EPIESTIM_INTERVAL = ("mean_si", "std_si", "si_distr")


class Entry(NamedTuple):
    is_column: bool
    option: str | None  # None for the data and other operands
    name: str | None
    kind: int
    content: bytes


def _name(label: object) -> str:
    if not isinstance(label, str):
        parts = label if isinstance(label, tuple) else (label,)
        label = " ".join(_values.cell(part).text for part in parts).strip()
    return label.replace("\0", "\N{REPLACEMENT CHARACTER}").encode(errors="replace").decode()


def _is_list(value: object) -> bool:
    if isinstance(value, (str, float, bytes, bytearray, memoryview)):
        return False
    if isinstance(value, np.ndarray):
        return value.ndim == 1
    return isinstance(value, (Sequence, pd.Series, pd.Index, pd.api.extensions.ExtensionArray))


def _has_names(value: object) -> bool:
    return isinstance(value, Mapping) or (isinstance(value, pd.Series)
                                          and value.index.inferred_type == "string")


def _scalars(value: Any, what: str) -> Iterator[Scalar]:
    """An inner level of names becomes texts such as "from=2021-01-20"."""
    if isinstance(value, Mapping):
        for name, inner in value.items():
            for item in _scalars(inner, what):
                pair = f"{_name(name).removesuffix('_')}={item.text}"
                yield item if item is MISSING else item._replace(kind=TEXTS, text=pair)
        return
    for one in value if _is_list(value) else [value]:
        found = _values.scalar(one[()] if isinstance(one, np.ndarray) else one)
        if found is None:
            raise wrong_type(what, one, "give a number, text, date, True or False, or a list")
        if "\0" in found.text:
            raise UsageError(f"{what} holds a zero byte", "zero_byte", "take it out")
        at_home = found.text.startswith("~/")
        yield found._replace(text=os.path.expanduser(found.text)) if at_home else found


def text(value: object) -> str:
    """What the library makes of the value of an option that takes a path."""
    return ",".join(one.text for one in _scalars(value, "a path"))


def _setting(option: str | None, name: str | None, value: object) -> Entry:
    values = list(_scalars(value, f"a value of `{option}`" if option else "the first argument"))
    array = (_values.of_one_kind([MISSING] if MISSING in values else values)
             or _values.of_texts([one.text for one in values]))
    return Entry(False, option, name, *array)


def _index_columns(index: pd.Index[Any]) -> Iterator[tuple[str, Array]]:
    """Whole numbers with no name only label the rows, and are left out."""
    if isinstance(index, pd.RangeIndex) and index.name is None:
        return
    for position, name in enumerate(index.names):
        level = index.get_level_values(position)
        if name is not None:
            yield _name(name), _values.of_column(level)
        elif level.inferred_type != "integer":
            array = _values.of_column(level)
            yield "date" if array.kind == DATES else f"level_{position}", array


def _frame(option: str | None, frame: pd.DataFrame) -> list[Entry]:
    columns = [(_name(label), _values.of_column(column)) for label, column in frame.items()]
    if not columns:
        raise UsageError("the data frame has no columns", "no_columns",
                         "give it a column of dates and one of counts")
    taken = {name for name, _ in columns}
    columns += [column for column in _index_columns(frame.index) if column[0] not in taken]
    return [Entry(True, option, name, *array) for name, array in columns]


def _counts(series: pd.Series[Any]) -> list[Entry]:
    index = series.index
    if index.names == [None] and index.inferred_type == "integer":
        if any(np.diff(index) != 1):
            raise UsageError(
                "the series' index has gaps or is out of order, and may or may not be its time",
                "unclear_index", 'if it is, name it, as with .rename_axis("day"); if the rows are '
                "consecutive periods, use .reset_index(drop=True)")
        series = series.set_axis(pd.RangeIndex(1, len(series) + 1, name="time"))
    return _frame(None, series.to_frame("new_cases" if series.name is None else series.name))


def operands(values: object) -> list[Entry]:
    return [] if values is None else [_setting(None, None, values)]


def data(given: Any) -> list[Entry]:
    if isinstance(given, pd.DataFrame):
        return _frame(None, given)
    if isinstance(given, pd.Series):
        return _counts(given)
    if given is None or isinstance(given, (str, os.PathLike)):
        return operands(given)
    remedy = "give one pandas DataFrame, a Series or list of counts, or the paths of files"
    if not _is_list(given):
        raise wrong_type("the data", given, remedy)
    kinds = set()
    for item in given:
        found = _values.scalar(item)
        if found is None:
            raise wrong_type("an item of the data", item, remedy)
        kinds.add(found.kind)
    return operands(given) if kinds == {TEXTS} else _counts(pd.Series(list(given), dtype=object))


def _option(option: str, value: Any) -> list[Entry]:
    if isinstance(value, pd.DataFrame):
        return _frame(option, value)
    if option == "population" and isinstance(value, (Mapping, pd.Series)):
        by_region = pd.Series(value, dtype=object).rename("population")
        if by_region.index.names == [None]:
            by_region = by_region.rename_axis("region")
        return _frame(option, by_region.reset_index(allow_duplicates=True))
    if _has_names(value):
        return [_setting(option, _name(name), inner) for name, inner in value.items()]
    return [_setting(option, None, value)]


def options(given: Mapping[str, object]) -> list[Entry]:
    for option in given:
        if option in EPIESTIM_INTERVAL:
            raise UsageError(f"there is no option `{option}`", "not_an_option", "for a serial "
                             "interval, give rt() `generation_time=(mean, sd)`, in days")
    return [entry for option, value in given.items() if value is not None
            for entry in _option(_name(option), value)]
