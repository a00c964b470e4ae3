"""Results, their methods, and errors and warnings."""
import copy
import os
import pickle
import re
import shutil
import warnings
from pathlib import Path

import pandas as pd
import pytest

import epifit
from support import BRAZIL, PACKAGE, REGIONS, ROOT, SILVA, SILVA_R0, SILVA_WORDS, SINAN, r0


@pytest.fixture
def silva(brazil):
    return epifit.fit(brazil, **SILVA)


def caught_in(call):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return call(), caught


def test_tables(regions):
    result = epifit.rt(regions, by="region")
    assert result.rt_regions is result["rt-regions"]
    assert result.rt.date.dtype == "datetime64[ns]"
    assert "rt_regions" in dir(result) and "rt" in result and "fitted" not in result
    with pytest.raises(AttributeError, match="only rt, rt-regions"):
        result.fitted
    result.rt.loc[0, "Rt"] = -1
    assert result.rt.Rt[0] == -1 and not (result.coef() == -1).any()


def test_frames_are_those_of_pandas_own_constructor(regions, monkeypatch):
    for result in (epifit.fit(regions, by="region", windows=1), epifit.analyze()):
        plain = copy.deepcopy(result)
        frames = {name: result[name] for name in result.tables}
        with monkeypatch.context() as patch:
            patch.setattr(epifit._tables, "IS_PANDAS_1", False)
            for name, frame in frames.items():
                pd.testing.assert_frame_equal(frame, plain[name], check_index_type=True)
                pd.testing.assert_frame_equal(pd.concat([frame[:2], frame[2:]]).copy(), plain[name])


def test_printing(silva, brazil):
    assert "1.44 (1.36–1.53)" in str(silva) and "cumulative" not in str(silva)
    assert "71 rows" in repr(silva.summary())
    assert "1,44" in str(epifit.fit(brazil, **SILVA, lang="pt"))
    assert "tabular" in str(epifit.fit(brazil, **SILVA, format="latex"))


def test_results_are_plain_data(silva):
    assert r0(silva) == SILVA_R0
    assert b"pandas" not in pickle.dumps(silva)
    for again in (pickle.loads(pickle.dumps(silva)), copy.deepcopy(silva)):
        assert r0(again) == SILVA_R0 and str(again) == str(silva)
        assert again.predict().forecast.equals(silva.predict().forecast)


def test_coef_and_confint(silva, regions):
    assert list(silva.coef("R0")) == SILVA_R0
    assert silva.coef()["R0", 2] == silva.coef("R0")[2] == silva.coef(["R0", "beta"])["R0", 2]
    assert "gamma" not in silva.coef()
    rows = silva.parameters.query("parameter == 'R0'")
    assert silva.confint("R0").values.tolist() == rows[["lower", "upper"]].values.tolist()
    curves = epifit.rt(regions, by="region")
    row = curves.rt.query("status == 'estimated'").iloc[-1]
    assert curves.coef()[row.region, row.date] == row.Rt
    for wrong in (lambda: silva.confint(level=0.9), lambda: silva.coef("gamma"),
                  lambda: silva.confint(0.9), epifit.analyze().coef):
        with pytest.raises(epifit.UsageError):
            wrong()


def test_an_estimate_at_a_bound_is_not_given_bare(brazil):
    result = epifit.fit(brazil, **SILVA, bounds={"beta": (0.01, 0.09)})
    assert result.parameters.query("parameter == 'R0'").status.iloc[0] == "at_bound"
    for method in (result.coef, result.confint):
        values, (caught,) = caught_in(lambda: method("R0"))
        assert caught.message.code == "at_bound" and "R0[1]" in str(caught.message)
        missing = pd.DataFrame(values).isna()
        assert missing.loc[1].all() and not missing.loc[3].any()


def test_predict_is_the_forecast(brazil):
    options = dict(to="2021-03-03", observe="deaths")
    expected = epifit.forecast(brazil, **options, horizon=2).forecast
    result = epifit.rt(brazil, **options, generation_time=(6, 3), out="kept", plots="none")
    before = sorted(os.listdir("kept"))
    brazil.loc[:, "cumulative_deaths"] *= 2
    assert result.predict(horizon=2).forecast.equals(expected)
    assert result.predict(to=None).forecast.reference_date[0] == pd.Timestamp("2021-06-30")
    assert sorted(os.listdir("kept")) == before
    with pytest.raises(epifit.UsageError):
        result.predict().predict()


@pytest.mark.parametrize("changed", ["data.csv", "own.model", "people.csv"])
def test_predict_refuses_a_changed_file(changed, monkeypatch):
    shutil.copy(BRAZIL, "data.csv")
    Path("own.model").write_text(epifit.models("sir"))
    Path("people.csv").write_text("region,population\nBrazil,200000017\n")
    result = epifit.fit("data.csv", **SILVA | dict(model="own.model", population="people.csv"))
    expected, path = result.predict().forecast, Path(changed).resolve()
    os.mkdir("elsewhere")
    monkeypatch.chdir("elsewhere")
    assert result.predict().forecast.equals(expected)
    before = path.stat()
    path.write_bytes(path.read_bytes().replace(b"7", b"8"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    with pytest.raises(epifit.DataError, match=changed) as caught:
        result.predict()
    assert caught.value.code == "file_changed"


def test_predict_refuses_a_changed_download():
    shutil.copy(BRAZIL, "data.csv")
    result = epifit.rt("data.csv@2021-07-05", observe="cases")
    assert len(result.predict().forecast) == 4 * 23
    Path("data.csv").unlink()
    with pytest.raises(epifit.DataError, match="changed or gone"):
        result.predict()


def test_a_built_in_model_is_no_file(brazil):
    Path("sir").write_text("not a model")
    result = epifit.fit(brazil, **SILVA, model="sir")
    Path("sir").unlink()
    assert len(result.predict().forecast) == 4 * 23


def test_plots_are_the_commands(command, silva):
    command("fit", BRAZIL, *SILVA_WORDS, "--out", "files", "--plots", "svg,png,pdf")
    assert silva.plots == ("fit", "r0", "residuals")
    assert silva.plot("r0").script == Path("files/r0.gp").read_text(encoding="utf-8")
    silva.plot().save("ours.svg")
    assert Path("ours.svg").read_bytes() == Path("files/fit.svg").read_bytes()
    assert silva.plot()._repr_svg_() == Path("files/fit.svg").read_text(encoding="utf-8")
    assert silva.plot()._repr_png_() == Path("files/fit.png").read_bytes()


def test_saving_a_regions_plot():
    plot = epifit.rt(REGIONS, by="region").plot("regions/north-rt")
    plot.save(Path("it's `here`.PDF"))
    assert Path("it's `here`.PDF").read_bytes().startswith(b"%PDF")
    assert len(os.listdir()) == 1


def test_a_region_is_found_by_its_own_name(regions):
    names = {"North": "São Paulo", "South": "Sao-Paulo", "East": "東京", "West": "29"}
    data = regions[regions.region.isin(names)].replace({"region": names})
    result = epifit.fit(data, by="region", windows=1)
    for name in names.values():
        assert f"{name}: " in result.plot("r0", region=name).script
        assert result.plot(region=name).name.endswith("-fit")
        assert result.coef("R0", region=name).equals(result.coef("R0")[name])
        assert result.confint(region=name).equals(result.confint().loc[name])
    assert "東京: " in result.predict().plot("forecast", region="東京").script
    assert result.plot(region=29) == result.plot("regions/29-fit")
    assert set(result.coef(region=[29, "東京"]).index.get_level_values("region")) == {"29", "東京"}
    for method in (result.coef, result.confint, result.plot):
        with pytest.raises(epifit.UsageError, match="choose from .*São Paulo"):
            method(region="sao-paulo")
    with pytest.raises(epifit.UsageError, match="region_plots"):
        epifit.rt(data, by="region", region_plots=1).plot("rt", region="29")


@pytest.mark.parametrize("name", ["mean_si", "std_si", "si_distr"])
def test_epiestims_options_point_to_ours(brazil, name):
    with pytest.raises(epifit.UsageError, match=f"{name}.*\n.*generation_time"):
        epifit.rt(brazil, **{name: 2})


def test_plots_that_cannot_be_made(silva, monkeypatch):
    for wrong in (lambda: silva.plot("pie"), lambda: silva.plot().save("a.jpg"),
                  epifit.analyze().plot):
        with pytest.raises(epifit.UsageError):
            wrong()
    Path("old.svg").write_text("old")
    with pytest.raises(epifit.FileError, match="could not draw"):
        epifit.Plot("broken", "plot nonsense(").save("old.svg")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(epifit.FileError, match="install gnuplot"):
        silva.plot().save("old.svg")
    assert Path("old.svg").read_text() == "old"


def test_the_reports_page():
    options = dict(weekly=True, disease="dengue", plots="none")
    report = pickle.loads(pickle.dumps(epifit.report(SINAN, **options)))
    assert not os.listdir() and "Written" not in str(report) + report.summary()
    report.save("page.html")
    assert epifit.report(SINAN, **options, out=2024).page == report.page
    assert Path("page.html").read_bytes() == Path("2024/report.html").read_bytes()
    assert report._repr_html_().count("<") == 2


def test_warnings_carry_codes_and_regions(regions):
    result, caught = caught_in(lambda: epifit.fit(regions, by="region", windows=1))
    notes = result.notes.query("kind == 'warning'")
    assert sorted(one.message.code for one in caught) == sorted(set(notes.code))
    assert max(len(one.message.regions) for one in caught) > 1
    for one in caught:
        again = pickle.loads(pickle.dumps(one.message))
        assert set(again.regions) == set(notes[notes.code == again.code].region.dropna())
        assert all(region in str(again) for region in again.regions)
        assert (type(again), str(again), one.filename) == (
            epifit.EpifitWarning, str(one.message), __file__)


def test_read_tells_its_guesses():
    frame, caught = caught_in(lambda: epifit.read(pd.DataFrame({"count": [5, 9, 2]})))
    assert [one.message.code for one in caught] == ["index_as_days", "series_assumed"]
    assert any("order of the rows" in note for note in frame.attrs["notes"])


@pytest.mark.parametrize("kind, options", [
    (epifit.DataError, dict(data="bad.csv")), (epifit.FileError, dict(data="absent.csv")),
    (epifit.ModelError, dict(data=BRAZIL, model="./bad.csv")),
    (epifit.UsageError, dict(data=BRAZIL, loss="abs"))])
def test_errors_survive_pickling(kind, options):
    Path("bad.csv").write_text("date,cases\n2020-03-01,4\n2020-03-02,many\n2020-03-03,1\n")
    with pytest.raises(kind) as caught:
        epifit.fit(**options)
    error, again = caught.value, pickle.loads(pickle.dumps(caught.value))
    assert (type(again), str(again), vars(again)) == (kind, str(error), vars(error))
    assert error.code and error.remedy in str(error) and "--" not in str(error)
    if kind is epifit.DataError:
        assert (error.file, error.line, error.column) == ("bad.csv", 3, 2)


def test_the_manuals_examples():
    for folder in ("datasets", "examples"):
        os.symlink(ROOT / folder, folder)
    manual = (PACKAGE / "README.md").read_text(encoding="utf-8")
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), names)
    assert r0(names["result"]) == SILVA_R0
    warnings.filters[1:] = [("error", None, Warning, None, 0)]  # all but the manual's filter
    assert "residual_structure" in list(epifit.fit(BRAZIL, **SILVA).notes.code)
