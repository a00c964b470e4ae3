"""Fit epidemic models to case bulletins.

Each function is a command of epifit. It takes the data first and the command's options by name,
which `epifit.fit(help=True)` and its like list:

    result = epifit.fit(data, population=2e8, observe="active", set={"gamma": 1 / 14})
    result.parameters
"""
from . import _native
from ._commands import (analyze, backtest, compare, fit, forecast, indicators, merge, models,
                        nowcast, read, report, reproduce, rt, simulate)
from ._errors import (DataError, EpifitError, EpifitWarning, FileError, ModelError, NumericError,
                      UsageError)
from ._plot import Plot
from ._result import Report, Result

__version__: str = _native.version
__all__ = [
    "analyze", "backtest", "compare", "fit", "forecast", "indicators", "merge", "models",
    "nowcast", "read", "report", "reproduce", "rt", "simulate",
    "DataError", "EpifitError", "EpifitWarning", "FileError", "ModelError", "NumericError",
    "UsageError", "Plot", "Report", "Result",
]

# Tracebacks, help and pickles then hold the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
