import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

from support import BRAZIL, REGIONS


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def brazil():
    return pd.read_csv(BRAZIL, parse_dates=["date"])


@pytest.fixture
def regions():
    return pd.read_csv(REGIONS, parse_dates=["date"])


@pytest.fixture
def command():
    """Runs the command that $EPIFIT names, and gives what it printed."""
    if not os.environ.get("EPIFIT"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("EPIFIT does not name the command")
    assert Path(os.environ["EPIFIT"]).is_absolute()
    return lambda *words: subprocess.check_output([os.environ["EPIFIT"], *map(str, words)],
                                                  encoding="utf-8")
