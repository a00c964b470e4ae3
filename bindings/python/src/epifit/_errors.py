"""Exceptions and warnings. Their fields have defaults, which is what lets them be pickled."""
from __future__ import annotations

import inspect
import warnings
from collections.abc import Sequence


class EpifitError(Exception):
    """A call that failed. `code` names the cause, and is the same in every language.

    `file`, `line` and `column` say where it lies, or are None. In a data frame, `line` is the
    row's position, and both count from 1.
    """

    def __init__(self, message: str, code: str = "", remedy: str | None = None, *,
                 file: str | None = None, line: int | None = None, column: int | None = None,
                 place: str | None = None) -> None:
        place = place or file
        super().__init__((f"{place}: " if place else "") + message
                         + (f"\nhint: {remedy}" if remedy else ""))
        self.message = message
        self.code = code
        self.remedy = remedy
        self.file = file
        self.line = line
        self.column = column


class UsageError(EpifitError, ValueError):
    """An argument is wrong."""


class DataError(EpifitError, ValueError):
    """The data cannot be read, or cannot support what was asked."""


class ModelError(EpifitError, ValueError):
    """The model's definition or its values are wrong."""


class NumericError(EpifitError, ArithmeticError):
    """A calculation failed."""


class FileError(EpifitError, OSError):
    """A file could not be read or written, or gnuplot could not be run."""


class EpifitWarning(UserWarning):
    """A reason to doubt a result. `regions` names those that it is about, if the data has any."""

    def __init__(self, message: str, code: str = "", regions: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.code = code
        self.regions = tuple(regions)


def warn(message: str, code: str, regions: Sequence[str] = ()) -> None:
    """Warns at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("epifit."):
        frame, level = frame.f_back, level + 1
    warnings.warn(EpifitWarning(f"{message} [{code}]", code, regions), stacklevel=level)


def first_few(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def wrong_type(what: str, value: object, remedy: str) -> UsageError:
    return UsageError(f"{what} cannot be of type {type(value).__name__}", "wrong_type", remedy)
