"""The estimates of a result, for coef() and confint()."""
from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pandas as pd

from . import _tables, _values
from ._errors import UsageError, first_few, warn

DOUBTS = {"unidentified": "The data cannot tell {}: given as NaN.",
          "at_bound": "The search stopped at a limit for {}: given as NaN.",
          "partial": "Most of the infections behind {} have yet to be reported."}


def _rows(tables: dict[str, _tables.Table]) -> tuple[pd.DataFrame, str]:
    """The estimates, and the column that tells apart those of one parameter."""
    if "parameters" in tables:
        rows = _tables.frame(tables["parameters"])
        rows["window"] = rows["window"].fillna(0).astype(int)
        return rows[~rows["status"].isin(["fixed", "assumed"])], "window"
    if "rt" in tables:
        rows = _tables.frame(tables["rt"]).rename(columns={"Rt": "estimate"})
        return rows.assign(parameter="Rt"), "date"
    raise UsageError("this result has no estimates", "no_table",
                     "fit(), rt() and report() give them")


def _chosen(rows: pd.DataFrame, parameter: Any) -> pd.DataFrame:
    names = list(parameter) if pd.api.types.is_list_like(parameter) else [parameter]
    known = list(rows["parameter"].unique())
    for name in names:
        if name not in known:
            raise UsageError(f"there is no estimate {name!r}", "no_such_estimate",
                             f"choose from {', '.join(known)}; held values are in .parameters")
    return rows[rows["parameter"].isin(names)]


def known_region(wanted: object, known: Sequence[str]) -> str:
    """The region's name as the tables have it: a code may be given as a number."""
    name = _values.cell(wanted).text
    if name not in known:
        raise UsageError(f"there are no results for region {name!r}", "no_such_region",
                         f"choose from {first_few(known)}" if known else "leave `region` out")
    return name


def _in_regions(rows: pd.DataFrame, region: Any) -> pd.DataFrame:
    known = list(rows["region"].dropna().unique())
    wanted = region if pd.api.types.is_list_like(region) else [region]
    return rows[rows["region"].isin([known_region(one, known) for one in wanted])]


def _warn_of_doubts(rows: pd.DataFrame, step: str) -> None:
    for status, text in DOUBTS.items():
        these = rows[rows["status"] == status]
        labels = [(f"{region}:" if pd.notna(region) else "") + f"{name}[{_values.cell(at).text}]"
                  for region, name, at in zip(these["region"], these["parameter"], these[step])]
        if labels:
            warn(text.format(first_few(labels)), status, list(these["region"].dropna().unique()))


def estimates(tables: dict[str, _tables.Table], parameter: str | Sequence[str] | None,
              region: object) -> pd.DataFrame:
    """A bare number cannot show its status, so one that must not be quoted becomes NaN."""
    rows, step = _rows(tables)
    keys = ["region"] if rows["region"].notna().any() else []
    if parameter is not None:
        rows = _chosen(rows, parameter)
    if region is not None:
        rows = _in_regions(rows, region)
        keys = keys if pd.api.types.is_list_like(region) else []
    if not isinstance(parameter, str) and step == "window":
        keys.append("parameter")
    _warn_of_doubts(rows, step)
    rows = rows.set_index([*keys, step])
    numbers = rows[["estimate", "lower", "upper"]].copy()
    numbers.loc[rows["status"].isin(["unidentified", "at_bound"]).to_numpy()] = float("nan")
    return numbers
