"""What pandas users have gives the right series, or a clear error."""
import datetime
import io
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import epifit
from support import BRAZIL, SILVA, SILVA_R0, WINDOWS, r0

DATES = pd.date_range("2021-03-06", periods=5, freq="7D")
COUNTS = [12, 30, 7, 45, 9]


def small(**columns):
    return pd.DataFrame({"date": DATES, "cases": COUNTS} | columns)


def series_of(data, **options):
    frame = epifit.read(data, **options)
    return dict(zip(frame.date, frame.value))


TIMES = {
    "late in the day": DATES + pd.Timedelta("23:59:59"),
    "west of Greenwich": (DATES + pd.Timedelta("23:00:00")).tz_localize("America/Sao_Paulo"),
    "east of Greenwich": DATES.tz_localize("Asia/Tokyo"),
    "mixed zones": [day.tz_localize(zone) for day, zone in zip(DATES, ["Asia/Tokyo", "UTC"] * 3)],
    "periods": DATES.to_period("W-SAT"),
    "period objects": DATES.to_period("W-SAT").astype(object),
    "date objects": DATES.date,
    "seconds": DATES.to_numpy().astype("datetime64[s]"),
    "text": DATES.strftime("%Y-%m-%d"),
    "string": pd.array(DATES.strftime("%d/%m/%Y"), "string"),
    "categorical": pd.Categorical(DATES, categories=DATES[::-1]),
    "mixed": pd.Series(["2021-03-06", DATES[1], DATES[2].date(), DATES[3].to_datetime64(),
                        "2021-04-03"], dtype=object),
}


@pytest.mark.parametrize("kind", TIMES)
def test_times(kind):
    frame, expected = small(date=TIMES[kind]), dict(zip(DATES, COUNTS))
    assert series_of(frame) == expected
    assert series_of(frame.set_index("date")) == expected
    assert series_of(frame.set_index("date", drop=False)) == expected
    assert series_of(frame.set_index("date").rename_axis(None)) == expected
    assert series_of(frame.set_index("date").rename_axis(None).cases.iloc[::-1]) == expected


def test_months_are_dated_by_their_last_day():
    months = pd.Series([5, 9, 2], pd.period_range("2020-01", periods=3, freq="M"))
    assert list(epifit.read(months).date.dt.day) == [31, 29, 31]


@pytest.mark.parametrize("year", [1666, 1918])
def test_old_dates(year):
    days = [datetime.date(year, 6, day) for day in range(1, 6)]
    assert [str(day)[:10] for day in series_of(small(date=days))] == [str(day) for day in days]


def test_times_before_1970_keep_their_day():
    days = pd.date_range("1918-10-01", periods=5)
    assert list(series_of(small(date=days + pd.Timedelta(hours=15)))) == list(days)


GAPPED = [12, 30, None, 45, 9]
VALUES = {
    **{name: pd.array(GAPPED, name) for name in ("Int64", "UInt8", "Float32", "Float64")},
    "float32": np.array(GAPPED, np.float32),
    "big-endian": np.array(GAPPED, ">f8"),
    "sparse": pd.arrays.SparseArray(np.array(GAPPED, float)),
    "categorical": pd.Categorical(GAPPED, categories=[45, 30, 12, 9, "unused"]),
    "string": pd.array(["12", "30", None, "45", "9"], "string"),
    "text": ["12", "30", np.nan, "45", "9"],
    "Decimal": [Decimal(12), Decimal("3E1"), Decimal("NaN"), Decimal("45.0"), Decimal(9)],
    "mixed": ["12", np.int8(30), pd.NA, 45.0, Fraction(18, 2)],
}


@pytest.mark.parametrize("kind", VALUES)
def test_values_with_one_missing(kind):
    assert series_of(small(cases=VALUES[kind])) == {
        day: count for day, count in zip(DATES, GAPPED) if count}


@pytest.mark.parametrize("values, expected", [
    (np.array([0.1, 2.7, 0.3, 5.1, 0.2], np.float32), [0.1, 2.7, 0.3, 5.1, 0.2]),
    (pd.array([0.1, 2.7, 0.3, 5.1, 0.2], "Float32"), [0.1, 2.7, 0.3, 5.1, 0.2]),
    ([1.234, 2.345, 1.111, 7.125, 3.456], [1.234, 2.345, 1.111, 7.125, 3.456]),
    (["1.234,5", 1.234, "2,5", 0.05, 7], [1234.5, 1.234, 2.5, 0.05, 7]),
])
def test_fractions(values, expected):
    assert list(epifit.read(small(cases=values)).value) == expected


@pytest.mark.parametrize("codes", [
    np.array([3500000, 10**15 - 1]), np.array([3550308, 10**14]),
    np.array([2**53, 2**53 + 1]), np.array([10**15, 10**15 + 1]),
    pd.array([2**63 + 1, 2**63 + 2], "UInt64"), np.array([10**30, 10**30 + 1]),
    pd.Categorical(["São Paulo", "Acre"]), pd.Categorical([35, 29]),
], ids=str)
def test_regions_keep_their_names(codes):
    frame = pd.concat([small(), small()]).assign(code=codes.repeat(5))
    assert set(epifit.read(frame, by="code").region) == {str(code) for code in codes}
    assert len(epifit.read(frame, where={"code": codes[1]})) == 5


def test_truth_values_select_rows():
    frame = small(final=pd.array([True, True, True, False, None], "boolean"))
    assert list(series_of(frame, where={"final": True}).values()) == COUNTS[:3]


def test_shuffled_rows_and_a_multiindex(regions):
    expected = epifit.read(regions, by="region").set_index(["region", "date"]).sort_index()
    indexed = regions.sample(frac=1, random_state=1).set_index(["region", "date"])
    for data in (indexed, indexed.cases):
        found = epifit.read(data, by="region").set_index(["region", "date"]).sort_index()
        pd.testing.assert_frame_equal(found, expected)


def test_column_names():
    expected = dict(zip(DATES, COUNTS))
    assert series_of(small().set_axis([0, 2021], axis=1), observe={"cases": 2021}) == expected
    assert series_of(small().groupby("date").agg({"cases": ["sum"]}),
                     observe={"cases": "cases sum"}) == expected
    assert series_of(small(a=1, b=2).set_axis(["date", "cases", "x", "x"], axis=1)) == expected
    wide = pd.DataFrame([COUNTS], pd.Index(["North"], name="region"), DATES)
    assert series_of(wide, by="region") == expected
    with pytest.raises(epifit.EpifitError, match="column 2.*column 3"):
        epifit.read(small(a=1).set_axis(["date", "cases", "cases"], axis=1))


ODD = {"lists": [[1], [2], [3], [4], []], "complex": np.arange(5) + 1j, "dicts": [{1: 2}] * 5,
       "spans": pd.to_timedelta(COUNTS, "D"), "intervals": pd.interval_range(0, 5),
       "zero bytes": ["1\x002"] * 5, "objects": [object()] * 5}


@pytest.mark.parametrize("kind", ODD)
def test_odd_columns_matter_only_if_needed(kind):
    assert series_of(small(extra=ODD[kind])) == dict(zip(DATES, COUNTS))
    with pytest.raises(epifit.EpifitError):
        epifit.read(small(extra=ODD[kind]), observe={"cases": "extra"})


@pytest.mark.parametrize("bad", ["many", np.inf, [3], 2j, True, "\ud800", "\udce9"], ids=ascii)
def test_a_bad_cell_is_named(brazil, bad):
    brazil["active"] = pd.Series([*brazil.active[:20], bad, *brazil.active[21:]], dtype=object)
    with pytest.raises(epifit.DataError, match="row 21, column 'active'") as caught:
        epifit.fit(brazil, **SILVA)
    assert (caught.value.line, caught.value.column) == (21, 5)


@pytest.mark.parametrize("counts", [COUNTS, tuple(COUNTS), np.array(COUNTS), pd.Series(COUNTS),
                                    pd.Series(COUNTS, range(40, 45), name="cases")], ids=type)
def test_bare_counts(counts):
    assert series_of(counts) == dict(enumerate(COUNTS, 1))


def test_a_gap_in_bare_counts_keeps_its_place():
    expected = {1: 12, 2: 30, 4: 45, 5: 9}
    assert series_of(GAPPED) == expected
    assert series_of(pd.DataFrame({"cases": GAPPED})) == expected
    assert series_of(np.ma.masked_equal(COUNTS, 7)) == expected
    dropped = pd.Series(GAPPED, range(1, 6)).dropna()
    assert series_of(dropped.rename_axis("day")) == expected
    with pytest.raises(epifit.UsageError, match="rename_axis"):
        epifit.read(dropped)


@pytest.mark.parametrize("data", [
    None, 3, {"cases": COUNTS}, [small()], np.ones((5, 2)), io.StringIO("cases\n1"), [], "",
    pd.DataFrame(), small().iloc[:0], pd.Series([], dtype=float), small(cases=None),
    small(date=pd.NaT), "no such file", "a\0b", [BRAZIL, 3], iter(COUNTS)], ids=type)
def test_wrong_data(data):
    with pytest.raises(epifit.EpifitError):
        epifit.rt(data)


def test_the_frame_is_left_as_it_was(regions):
    frame = regions.astype({"region": "category"}).set_index("date")
    before = frame.copy()
    epifit.rt(frame, by="region")
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize("changes", [
    {"from_": None, "from": datetime.date(2020, 5, 6)},
    {"from_": np.datetime64("2020-05-06T12")},
    {"from_": pd.Timestamp("2020-05-06 23:00", tz="America/Bahia")},
    {"population": np.int64(2e8)}, {"population": Decimal("2e8")}, {"population": np.array(2e8)},
    {"windows": pd.to_datetime(WINDOWS)}, {"windows": np.array(WINDOWS, "datetime64[D]")},
    {"windows": np.array(WINDOWS)}, {"windows": pd.Series(WINDOWS)},
    {"windows": ",".join(WINDOWS)}, {"windows": [pd.Timestamp(WINDOWS[0]), *WINDOWS[1:]]},
    {"set": "gamma=1/14"}, {"set": {"gamma": Fraction(1, 14)}},
    {"set": pd.Series({"gamma": 1 / 14})}, {"observe": {"active": "active"}},
    {"robust": np.False_, "no_rt": np.True_, "init": {}, "bounds": {"beta": ["1/100", 0.5]}},
], ids=str)
def test_forms_of_options(brazil, changes):
    assert r0(epifit.fit(brazil, **SILVA | changes)) == SILVA_R0


@pytest.mark.parametrize("changes, words", [
    ({"populaton": 5}, "population"), ({"from": "2020-05-06"}, "twice"),
    ({"population": np.nan}, "missing"), ({"to": pd.NaT}, "missing"), ({"windows": []}, "empty"),
    ({"windows": ["2020-06-24", None]}, "missing"), ({"set": {"gamma": None}}, "missing"),
    ({"robust": "no"}, "on or off"), ({"population": True}, "logical"), ({"seed": 1.5}, "seed"),
    ({"generation_time": {5, 2}}, "type set"), ({"delay": pd.Timedelta(days=3)}, "Timedelta"),
    ({"population": 2j}, "complex"), ({"title": "a\0b"}, "zero byte"),
    ({"windows": np.ones((2, 2))}, "ndarray"), ({"windows": [[1], [2]]}, "list"),
    ({"time_unit": "eon"}, "time_unit"), ({"set": small()}, "table"), ({"seed": {"a": 1}}, "names"),
], ids=str)
def test_wrong_options(brazil, changes, words):
    with pytest.raises(epifit.UsageError, match=words):
        epifit.fit(brazil, **SILVA | changes)


def test_populations_by_region(regions):
    people = {"North": 300_000, "South": 700_000}
    data = regions[regions.region.isin(people)].drop(columns="population")
    table = pd.DataFrame({"region": list(people), "population": list(people.values())})
    for given in (people, pd.Series(people), table, table.set_index("region")):
        result = epifit.fit(data, by="region", population=given, windows=1, no_rt=True)
        assert dict(zip(result.regions.region, result.regions.population)) == people


def test_paths(monkeypatch, tmp_path):
    monkeypatch.setenv("HOME", str(tmp_path))
    small()[:2].to_csv("-são paulo.csv", index=False)
    small()[2:].to_csv("b.csv", index=False)
    assert series_of([Path("-são paulo.csv"), "~/b.csv"]) == dict(zip(DATES, COUNTS))
