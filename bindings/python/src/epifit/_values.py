"""Python's values and pandas' columns as the four kinds of array that the library takes."""
from __future__ import annotations

import datetime
import math
import numbers
import os
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

TEXTS, NUMBERS, DATES, FLAGS = range(4)  # epifit_type
EPOCH = datetime.date(1970, 1, 1)
LONG_NUMBER = 10**15  # from here on a whole number, such as a code, goes as text to stay exact


class Array(NamedTuple):
    kind: int
    content: bytes  # doubles, or texts that each end in a zero byte


class Scalar(NamedTuple):
    kind: int
    number: float
    text: str


MISSING = Scalar(NUMBERS, math.nan, "")


def of_numbers(kind: int, values: Any) -> Array:
    return Array(kind, np.asarray(values, np.float64).tobytes())


def of_texts(texts: Sequence[str]) -> Array:
    joined = "\0".join([*texts, ""])
    if joined.count("\0") != len(texts):  # one would end its text early
        joined = "".join(text.replace("\0", "\N{REPLACEMENT CHARACTER}") + "\0" for text in texts)
    try:
        return Array(TEXTS, joined.encode("utf-8", "surrogateescape"))
    except UnicodeEncodeError:  # the library then says in which cell
        return Array(TEXTS, joined.encode("utf-8", "surrogatepass"))


def texts_in(array: Array) -> list[str]:
    return array.content.decode("utf-8", "surrogateescape").split("\0")[:-1]


def _number(value: Any) -> Scalar:
    if isinstance(value, Decimal) and value.is_nan():
        return MISSING
    if not isinstance(value, (float, np.floating)) and not -LONG_NUMBER < value < LONG_NUMBER:
        return Scalar(TEXTS, math.nan, str(value))
    # Widened bit for bit, a short float's 0.1 would be 0.10000000149.
    number = float(str(value) if isinstance(value, (np.float16, np.float32)) else value)
    if math.isnan(number):
        return MISSING
    return Scalar(NUMBERS, number, repr(number).removesuffix(".0"))


def _date(day: np.datetime64) -> Scalar:
    return MISSING if np.isnat(day) else Scalar(DATES, float(day.astype(np.int64)), str(day))


def scalar(value: object) -> Scalar | None:
    """None for a value that is no text, path, number, date or truth value."""
    if isinstance(value, str):
        return Scalar(TEXTS, math.nan, value)
    if value is None or value is pd.NA or value is pd.NaT or value is np.ma.masked:
        return MISSING
    if isinstance(value, (bool, np.bool_)):
        return Scalar(FLAGS, float(value), "true" if value else "false")
    if isinstance(value, np.timedelta64):  # numpy counts it among the integers
        return None
    if isinstance(value, (float, int, Decimal, numbers.Real)):
        return _number(value)
    if isinstance(value, datetime.date):
        return _date(np.datetime64(datetime.date(value.year, value.month, value.day)))
    if isinstance(value, np.datetime64):
        return _date(value.astype("datetime64[D]"))
    if isinstance(value, pd.Period):  # epifit dates a period by its last day
        return _date(np.datetime64(value.asfreq("D", "end").ordinal, "D"))
    if isinstance(value, (bytes, os.PathLike)):
        return Scalar(TEXTS, math.nan, os.fsdecode(value))
    return None


def cell(value: object) -> Scalar:
    """Any other value is read as it prints, which the loader refuses only if it needs it."""
    return scalar(value) or Scalar(TEXTS, math.nan, str(value))


def of_one_kind(values: Sequence[Scalar]) -> Array | None:
    """None if they are texts, or differ in kind."""
    kinds = {value.kind for value in values if value is not MISSING} or {NUMBERS}
    if len(kinds) > 1 or TEXTS in kinds:
        return None
    return of_numbers(kinds.pop(), [value.number for value in values])


def _among_texts(value: Scalar) -> str:
    """A fraction goes as 1234e-3, since the texts around it may make 1.234 a thousand and more."""
    if value.kind != NUMBERS or "." not in value.text:
        return value.text
    digits, _, exponent = value.text.partition("e")
    whole, _, fraction = digits.partition(".")
    return f"{int(whole + fraction)}e{int(exponent or 0) - len(fraction)}"


def _of_objects(objects: Any) -> Array:
    if pd.api.types.infer_dtype(objects, skipna=True) == "string":
        return of_texts([value if isinstance(value, str) else "" for value in objects.tolist()])
    cells = [cell(value) for value in objects]
    return of_one_kind(cells) or of_texts([_among_texts(value) for value in cells])


def _of_days(days: Any, missing: Any) -> Array:
    return of_numbers(DATES, np.where(missing, math.nan, days))


def _of_numpy(values: Any) -> Array:
    kind = values.dtype.kind
    if kind == "M":
        return _of_days(values.astype("datetime64[D]").view(np.int64), np.isnat(values))
    if kind == "b":
        return of_numbers(FLAGS, values)
    if kind == "f":
        return of_numbers(NUMBERS, values.astype(str) if values.itemsize < 8 else values)
    if kind in "iu":
        doubles = values.astype(np.float64)
        if not np.count_nonzero(np.abs(doubles) >= LONG_NUMBER):
            return of_numbers(NUMBERS, doubles)
    return _of_objects(values)


def _spread(array: Array, codes: Any) -> Array:
    """The values at those positions, where -1 is a missing one."""
    if array.kind == TEXTS:
        return of_texts(np.array([*texts_in(array), ""], object)[codes].tolist())
    return of_numbers(array.kind, np.append(np.frombuffer(array.content), math.nan)[codes])


def of_column(column: pd.Series[Any] | pd.Index[Any]) -> Array:
    dtype = column.dtype
    if isinstance(dtype, np.dtype):
        return _of_numpy(column.values)
    values: Any = column.array
    if isinstance(dtype, pd.DatetimeTZDtype):
        return _of_numpy(np.asarray(values.tz_localize(None)))
    if isinstance(dtype, pd.PeriodDtype):
        return _of_days(values.asfreq("D", "end").asi8, values.isna())
    if isinstance(dtype, pd.CategoricalDtype):
        used = values.remove_unused_categories()
        return _spread(of_column(used.categories), used.codes)
    if dtype.kind in "biuf":  # nullable
        present = ~np.asarray(values.isna())
        known = np.asarray(values[present], getattr(dtype, "numpy_dtype", None))
        return _spread(_of_numpy(known), np.where(present, np.cumsum(present) - 1, -1))
    return _of_objects(np.asarray(values.astype(object)))
