"""Times Silva's fit from a data frame through the installed Python package, with its parameters
read. Prints JSON: the least CPU seconds of a fit, and how much resident memory 1,000 fits add."""
import gc
import json
import os
import time
import warnings
from pathlib import Path

import pandas as pd

import epifit

DATA = Path(__file__).resolve().parents[2] / "datasets" / "brazil-covid19-weekly.csv"
ROUNDS = 20
FITS_IN_ROUND = 50


def fit(data: pd.DataFrame) -> pd.DataFrame:
    return epifit.fit(data, from_="2020-05-06", population=2e8, observe="active",
                      set={"gamma": 1 / 14},
                      windows=["2020-06-24", "2020-08-05", "2020-11-04", "2021-01-06"]).parameters


def seconds_of_a_fit(data: pd.DataFrame) -> float:
    start = time.process_time()
    for _ in range(FITS_IN_ROUND):
        fit(data)
    return (time.process_time() - start) / FITS_IN_ROUND


def resident_bytes() -> int:
    gc.collect()
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def main() -> None:
    warnings.simplefilter("ignore", epifit.EpifitWarning)
    data = pd.read_csv(DATA, parse_dates=["date"])
    for _ in range(4):  # to warm up
        seconds_of_a_fit(data)
    before = resident_bytes()
    seconds = min(seconds_of_a_fit(data) for _ in range(ROUNDS))
    print(json.dumps({"seconds": seconds, "growth_bytes": resident_bytes() - before}))


if __name__ == "__main__":
    main()
