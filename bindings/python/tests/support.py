from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE.parents[1]
BRAZIL = ROOT / "datasets/brazil-covid19-weekly.csv"
REGIONS = ROOT / "examples/regions.csv"
SINAN = ROOT / "examples/sinan-dengue.csv"

WINDOWS = ["2020-06-24", "2020-08-05", "2020-11-04", "2021-01-06"]
SILVA = dict(from_="2020-05-06", population=2e8, observe="active", set={"gamma": 1 / 14},
             windows=WINDOWS)
SILVA_WORDS = ["--from", "2020-05-06", "--population", "2e8", "--observe", "active",
               "--set", "gamma=1/14", "--windows", ",".join(WINDOWS)]
SILVA_R0 = pytest.approx([1.444, 1.069, 0.953, 1.173, 1.159], abs=5e-4)


def r0(result):
    return list(result.parameters.query("parameter == 'R0'").estimate)
