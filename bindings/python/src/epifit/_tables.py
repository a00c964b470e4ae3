"""The library's tables as data frames."""
from __future__ import annotations

from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ._values import DATES, FLAGS, TEXTS

# The columns, each as its name, its kind and its values.
Table: TypeAlias = list[tuple[str, tuple[int, Any]]]

IS_PANDAS_1 = pd.__version__.startswith("1.")
NANOSECOND_DAYS = 106_751  # how far from 1970 datetime64[ns] reaches: 1677 to 2262


def texts(table: Table, name: str) -> list[Any]:
    return list(dict(table)[name][1])


def _dates(days: Any) -> Any:
    dates = days.astype("datetime64[D]")
    if not np.count_nonzero(np.abs(days) > NANOSECOND_DAYS):
        return dates.astype("datetime64[ns]")
    return dates.astype(object if IS_PANDAS_1 else "datetime64[s]")


def _array(kind: int, values: Any) -> Any:
    if kind == TEXTS:
        return np.array(values, object)
    numbers = np.frombuffer(values)
    if kind == FLAGS:
        return pd.arrays.BooleanArray(numbers == 1, np.isnan(numbers))
    return _dates(numbers) if kind == DATES else numbers.copy()


def _from_blocks(names: list[str], arrays: list[Any]) -> pd.DataFrame:
    """The constructor of pandas 1 tries every text as a date, and costs more than a fit does."""
    from pandas._libs.internals import BlockPlacement
    from pandas.core.internals.blocks import new_block_2d
    from pandas.core.internals.managers import BlockManager

    blocks = []
    for position, array in enumerate(arrays):
        if isinstance(array, np.ndarray):
            array = array[None] if array.dtype.kind != "M" else pd.arrays.DatetimeArray(array[None])
        blocks.append(new_block_2d(array, BlockPlacement(position)))
    axes = [pd.Index(np.array(names, object), dtype=object), pd.RangeIndex(len(arrays[0]))]
    return pd.DataFrame(BlockManager(tuple(blocks), axes, verify_integrity=False))


def frame(table: Table) -> pd.DataFrame:
    names = [name for name, _ in table]
    arrays = [_array(*content) for _, content in table]
    if IS_PANDAS_1 and table:
        return _from_blocks(names, arrays)
    by_position = pd.DataFrame(dict(enumerate(arrays)), copy=False)  # names may repeat
    by_position.columns = pd.Index(names)
    return by_position
