"""What a fit assumes: the generation time, the delay, the population and the series it lacks."""
import datetime
import json
import math
from pathlib import Path

from harness import CommandTest

FAULTS = Path(__file__).resolve().parents[1] / "faults"
START = datetime.date(2021, 1, 3)
PRESETS = {"covid": (6.7, 1.8), "dengue": (16.65, 5.6), "influenza": (2.8, 1.5),
           "measles": (11.7, 2.5)}


def day(number):
    return START + datetime.timedelta(number)


def growth(r0, mean, sd):
    """The rate that the Euler-Lotka equation gives for a gamma generation time."""
    shape = (mean / sd) ** 2
    return shape / mean * (r0 ** (1 / shape) - 1)


def sir_cases(numbers, imported=0.0):
    """Daily cases with a week of infectiousness, no shortage of susceptibles and an Rt a day."""
    infected, cases = 1000.0, []
    for number in numbers:
        cases.append(0)
        for _ in range(200):
            new = (number * infected / 7 + imported) / 200
            infected += new - infected / 7 / 200
            cases[-1] += new
    return cases


class Assumptions(CommandTest):
    def daily(self, values, header="new_cases", keep=lambda date: True):
        rows = [f"{day(i + 1)},{value}\n" for i, value in enumerate(values) if keep(day(i + 1))]
        return self.write("data.csv", f"date,{header}\n" + "".join(rows))

    def growing(self, rate, header="new_cases"):
        days = min(40, round(10 / abs(rate)))
        return self.daily([f"{500 * math.exp(rate * i):.4f}" for i in range(days)], header)

    def fit(self, *words):
        done = self.epifit("fit", *words, "--plots", "none", "--threads", "1", "--out", "out",
                           "--verbose")
        return " ".join(done.stdout.split())

    def estimates(self, name, field="estimate"):
        values = [row[field] for row in self.rows("out/parameters.csv") if row["parameter"] == name]
        return [float(value) for value in values] if field == "estimate" else values

    def assert_close(self, name, expected, tolerance):
        found = self.estimates(name)
        self.assertEqual(len(found), len(expected))
        for value, truth in zip(found, expected):
            self.assertAlmostEqual(value / truth, 1, delta=tolerance)

    def test_growth_gives_the_euler_lotka_r0(self):
        for spread in (0.2, 0.33, 0.48, 0.55, 0.65, 0.7, 0.8, 0.9, 0.97, 1):
            for r0 in (0.7, 3, 15):
                with self.subTest(spread=spread, r0=r0):
                    text = self.fit(self.growing(growth(r0, 12, 12 * spread)), "--windows", "1",
                                    "--population", "1e12", "--generation-time",
                                    f"12,{12 * spread}", "--no-rt", "--intervals", "none")
                    self.assert_close("R0", [r0], 0.03)
                    self.assertNotIn("the model's generation time", text)

    def test_presets_have_their_spread(self):
        for disease, r0 in (("covid", 3), ("dengue", 4), ("influenza", 2), ("measles", 15)):
            with self.subTest(disease):
                mean, sd = PRESETS[disease]
                text = self.fit(self.growing(growth(r0, mean, sd)), "--windows", "1",
                                "--population", "1e12", "--disease", disease)
                self.assert_close("R0", [r0], 0.03)
                self.assertIn(f"with a standard deviation of {sd}.", text)
                self.assertEqual("epifit's assumption" in text, disease != "covid")
                self.assertEqual("in the mosquito" in text, disease == "dengue")
                self.assertNotIn("latent", text)

    def test_a_generation_time_that_the_model_lacks_is_named(self):
        data = self.growing(0.1)
        for words in (["6,9"], ["6,2", "--model", "sir"]):
            text = self.fit(data, "--windows", "1", "--generation-time", *words)
            self.assert_close("Rt", [1.6], 0.01)
            self.assertIn("the model's generation time, of 6 days with an SD of 6", text)

    def test_a_period_of_the_users_keeps_the_plain_seir(self):
        self.fit(self.growing(0.1), "--windows", "1", "--disease", "covid", "--set", "gamma=1/10")
        self.assert_close("Rt", [(1 + 0.33) * (1 + 1)], 0.001)

    def test_a_step_too_long_for_the_stages_keeps_the_plain_seir(self):
        """covid's stages last under half a day, so daily steps through them would blow up."""
        data = self.growing(0.1), "--windows", "1", "--disease", "covid"
        for words in (["--step", "1"], ["--method", "heun"]):
            self.assertIn("the model's generation time", self.fit(*data, *words))
            self.assert_close("Rt", [(1 + 0.33) * (1 + 0.34)], 0.01)
        self.assertNotIn("the model's generation time", self.fit(*data, "--step", "0.6"))
        self.assert_close("Rt", [(1 + 0.1 * 1.8 ** 2 / 6.7) ** ((6.7 / 1.8) ** 2)], 0.015)

    def test_a_model_with_vectors_takes_a_preset(self):
        text = self.fit(self.growing(0.03), "--windows", "1", "--population", "1e9", "--disease",
                        "dengue", "--model", FAULTS / "host-vector.model")
        self.assertIn("the model's generation time", text)

    def test_the_staged_model_is_merged_and_compared(self):
        rows = [f"{name},{day(i)},{round(50 * math.exp(rate * i))}\n"
                for name, rate in (("a", 0.05), ("b", -0.02)) for i in range(30)]
        data = self.write("two.csv", "region,date,new_cases\n" + "".join(rows))
        words = [data, "--by", "region", "--windows", "1", "--disease", "influenza", "--init",
                 "E=80"]
        self.fit(*words)
        for shard in ("1/2", "2/2"):
            self.epifit("fit", *words, "--plots", "none", "--shard", shard, "--out", "parts")
        self.epifit("merge", "parts", "--out", "merged")
        self.assertEqual(self.read("merged/parameters.csv"), self.read("out/parameters.csv"))
        ranked = self.table("compare", data, "--where", "region=a", "--model", "sir,seir",
                            "--disease", "influenza", "--windows", "1", "--plots", "none")
        self.assertEqual({row["model"] for row in ranked}, {"sir", "seir"})

    def test_a_delay_dates_the_windows_by_infection(self):
        data = self.daily([round(n) for n in sir_cases([1.6] * 30 + [0.7] * 30)])
        for words in ([], ["--no-rt"]):
            text = self.fit(data, "--windows", "auto:2", *words)
            self.assertEqual(text.count("--delay moves"), 1)
            self.assertEqual(self.estimates("Rt", "start")[1], str(day(30)))
        text = self.fit(data, "--windows", "auto:2", "--delay", "9")
        self.assertIn(f"--windows {day(21)}", text)
        self.assertNotIn("--delay moves", text)
        self.fit(data, "--windows", day(21), "--delay", "9")
        self.assert_close("Rt", [1.6, 0.7], 0.005)

    def test_the_models_own_lag_counts_toward_the_delay(self):
        words = [FAULTS / "deaths-only.csv", "--windows", "auto:2"]
        self.fit(*words)
        edge = datetime.date.fromisoformat(self.estimates("Rt", "start")[1])
        self.fit(*words, "--delay", "20")
        self.assertEqual(self.estimates("Rt", "start")[1], str(edge - datetime.timedelta(20 - 7)))

    def test_without_a_population_there_is_rt_and_no_r0(self):
        text = self.fit(self.growing(0.1), "--windows", "1", "--intervals", "profile")
        self.assert_close("Rt", [1.7], 0.001)
        self.assertIn("each case infected 1.70 others (Rt", text)
        self.assertIn("7 days. Rt rests on it", self.read("out/summary.json"))
        for name in ("parameters.csv", "summary.json", "r0.gp", "windows.md"):
            self.assertNotRegex(self.read(f"out/{name}"), r'[,"|]R0\b|\| R0|R0 by', name)
        self.assertIsNone(json.loads(self.read("out/summary.json"))["statistics"][0]["population"])

    def test_a_region_without_a_population_is_fitted_beside_the_others(self):
        rows = [f"{name},{day(i)},{round(50 * math.exp(0.05 * i))}\n"
                for name in "ab" for i in range(30)]
        self.fit(self.write("two.csv", "region,date,new_cases\n" + "".join(rows)), "--by", "region",
                 "--population", self.write("people.csv", "region,population\na,1000000\n"))
        self.assertEqual(self.estimates("Rt", "region"), ["a", "b"])
        self.assertEqual(self.estimates("R0", "region"), ["a"])

    def test_a_model_that_goes_by_numbers_needs_a_population(self):
        model = self.epifit("models", "sir").stdout.replace("beta * S * I / N", "beta * S * I")
        self.refused("fit", self.growing(0.1), "--model", self.write("mass.model", model),
                     saying=["--population"])

    def test_deaths_alone_hold_the_fatality(self):
        for words in ([], ["--model", "sird"]):
            text = self.fit(FAULTS / "deaths-only.csv", "--population", "1e7", *words)
            self.assertEqual(set(self.estimates("fatality", "status")), {"assumed"})
            self.assertIn("deaths to follow infection by 7 days", text)
            self.assert_close("R0", [1.8, 0.8], 0.07)

    def test_admissions_or_deaths_alone_take_a_generation_time(self):
        for header, share in (("new_deaths", "fatality"), ("admissions", "admitted")):
            self.fit(self.growing(growth(2, 6, 3), header), "--windows", "1", "--generation-time",
                     "6,3", "--set", f"{share}=0.1")
            self.assert_close("Rt", [2], 0.01)
        self.fit("data.csv", "--windows", "1")
        self.assertEqual(self.estimates("gamma_IH", "status"), ["assumed"])

    def test_imported_cases_are_not_local_transmission(self):
        self.fit(FAULTS / "imported-cases.csv", "--population", "1e6")
        self.assert_close("R0", [0.5], 0.1)
        self.assertEqual(self.estimates("R0", "status"), ["derived"])
        cases = sir_cases([0.6] * 40, imported=200)
        self.fit(self.daily([f"{round(n)},200" for n in cases], "new_cases,imported_cases"),
                 "--windows", "1", "--set", "reporting=0.5")
        self.assert_close("Rt", [0.6], 0.01)

    def test_a_day_without_rows_gets_no_factor(self):
        self.fit(FAULTS / "no-weekend-rows.csv", "--population", "1e6", "--day-of-week")
        numbers = self.estimates("R0")
        self.assertAlmostEqual(numbers[0], 1.8, delta=0.06)
        for number in numbers[1:]:
            self.assertAlmostEqual(number, 0.8, delta=0.06)
        self.assertEqual(self.estimates("cases_sunday") + self.estimates("cases_saturday"), [])

    def test_the_days_with_rows_share_a_mean_of_one(self):
        factors = [1.5, 1, None, 1, 1, 1, 0.5]
        values = [round(n * (factors[day(i + 1).weekday()] or 0))
                  for i, n in enumerate(sir_cases([1.3] * 42))]
        data = self.daily(values, keep=lambda date: factors[date.weekday()])
        self.fit(data, "--windows", "1", "--day-of-week")
        self.assert_close("cases_monday", [1.5], 0.005)
        self.assert_close("Rt", [1.3], 0.005)
        self.assertEqual(self.estimates("cases_wednesday"), [])
