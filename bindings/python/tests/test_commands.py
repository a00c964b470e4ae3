"""Each function gives what the command writes or prints."""
import io
import re
from pathlib import Path

import pandas as pd
import pytest

import epifit
from support import BRAZIL, REGIONS, SILVA, SILVA_R0, SILVA_WORDS, SINAN, r0


def assert_same(frame, csv):
    cells = pd.read_csv(csv, dtype=str, keep_default_na=False)
    assert list(frame.columns) == list(cells.columns)
    assert len(frame) == len(cells)
    for name, column in frame.items():
        present = column.notna().to_numpy()
        assert list(present) == list(cells[name] != ""), name
        ours, theirs = list(column[present]), list(cells[name][present])
        if column.dtype.kind == "f":
            theirs = [float(text) for text in theirs]
        elif column.dtype.kind == "M":
            theirs = [pd.Timestamp(text) for text in theirs]
        elif column.dtype.kind == "b":
            theirs = [{"true": True, "false": False}[text] for text in theirs]
        elif name != "row":  # reproduce's labels, of which some are dates
            assert not any(re.fullmatch(r"\d{4}-\d\d-\d\d", text) for text in ours), name
        assert ours == theirs, name


def assert_same_as_folder(result, folder):
    files = {str(path.relative_to(folder))[:-4]: path for path in Path(folder).rglob("*.csv")}
    assert files and set(result.tables) - {"data", "notes", "observed"} == set(files)
    for name, path in files.items():
        assert_same(result[name], path)


CALLS = [
    ("fit", BRAZIL, SILVA, SILVA_WORDS),
    ("fit", REGIONS, dict(by="region", windows=1), ["--by", "region", "--windows", 1]),
    ("rt", BRAZIL, dict(generation_time=(6.7, 4.7), delay=10),
     ["--generation-time", "6.7,4.7", "--delay", 10]),
    ("rt", REGIONS, dict(by="region", disease="covid"), ["--by", "region", "--disease", "covid"]),
    ("nowcast", SINAN, dict(weekly=True), ["--weekly"]),
    ("forecast", BRAZIL,
     dict(population=2e8, to="2020-12-02", observe="cases",
          scenario={"masks": {"transmission": "-30%", "from_": pd.Timestamp("2021-01-20")}}),
     ["--population", "2e8", "--to", "2020-12-02", "--observe", "cases",
      "--scenario", "masks:transmission=-30%,from=2021-01-20"]),
    ("backtest", BRAZIL, dict(first_origin="2021-03-01", horizon=2),
     ["--first-origin", "2021-03-01", "--horizon", 2]),
    ("compare", BRAZIL, dict(SILVA, model=["sis", "sir"]), [*SILVA_WORDS, "--model", "sis,sir"]),
    ("indicators", BRAZIL, dict(population=2e8), ["--population", "2e8"]),
    ("report", SINAN, dict(weekly=True, disease="dengue", plots="none"),
     ["--weekly", "--disease", "dengue"]),
]


@pytest.mark.parametrize("name, path, options, words", CALLS, ids=[call[0] for call in CALLS])
def test_tables_are_the_files(command, name, path, options, words):
    command(name, path, *words, "--out", "files", "--plots", "none")
    frame = pd.read_csv(path, sep=";" if path == SINAN else ",")
    for data in (path, frame):
        assert_same_as_folder(getattr(epifit, name)(data, **options), "files")
    assert [path.name for path in Path().iterdir()] == ["files"]


def test_silva(brazil):
    assert r0(epifit.fit(brazil, **SILVA)) == SILVA_R0


def test_read(command, brazil):
    assert_same(epifit.read(brazil), io.StringIO(command("read", BRAZIL)))


def test_simulate(command):
    words = ["--model", "seir", "--population", 5e4, "--init", "I=10", "--windows", 40,
             "--set", "R0=2.5,0.8", "--every", 7]
    options = dict(model="seir", population=5e4, init={"I": 10}, windows=[40],
                   set={"R0": [2.5, 0.8]}, every=7)
    command("simulate", *words, "--out", "files", "--plots", "none")
    assert_same_as_folder(epifit.simulate(**options), "files")
    assert_same(epifit.simulate(**options, observed=True).observed,
                io.StringIO(command("simulate", *words, "--observed")))


def test_analyze(command):
    assert_same(epifit.analyze(set={"R0": 3}).analysis,
                io.StringIO(command("analyze", "--set", "R0=3", "--format", "csv")))


def test_models(command):
    assert_same(epifit.models(), io.StringIO(command("models", "--format", "csv")))
    assert epifit.models("seir") == command("models", "seir")


def test_reproduce(command):
    command("reproduce", "silva-3.6", "--out", "files", "--plots", "none")
    assert_same_as_folder(epifit.reproduce("silva-3.6"), "files")


def test_merge(command, regions):
    command("rt", REGIONS, "--by", "region", "--out", "files", "--plots", "none")
    for part in (1, 2):
        epifit.rt(regions, by="region", shard=(part, 2), out=f"part-{part}", plots="none")
    assert_same_as_folder(epifit.merge([Path("part-1"), "part-2"]), "files")


def test_out_is_the_commands_folder(command):
    command("fit", BRAZIL, *SILVA_WORDS, "--out", "theirs", "--plots", "none")
    epifit.fit(BRAZIL, **SILVA, out=Path("ours"), plots="none")
    assert {p.name for p in Path("ours").iterdir()} == {p.name for p in Path("theirs").iterdir()}
    for name in ("parameters.csv", "fit.gp", "windows.tex"):
        assert Path("ours", name).read_bytes() == Path("theirs", name).read_bytes()


def test_every_command_has_a_function_with_help(command):
    names = re.findall(r"^  ([a-z]+)  ", command("--help"), re.MULTILINE)
    assert sorted(names) == sorted(name for name in epifit.__all__ if name.islower())
    for name in names:
        assert "lang" in repr(getattr(epifit, name)(help=True))
    assert command("--version").split()[1] == epifit.__version__
