"""forecast and backtest, as users run them."""
import datetime
import json
import math
import random
import re

from harness import BULLETINS, DATASETS, CommandTest, needs_program, needs_shared

BRAZIL = [DATASETS / "brazil-covid19-weekly.csv", "--population", 200000000]
NO_PLOTS = ["--plots", "none"]
LEVELS = [0.01, 0.025, *(step / 20 for step in range(1, 20)), 0.975, 0.99]
SATURDAY = datetime.date(2021, 1, 9)


def dated(values, days=7, lead=""):
    return "".join(f"{lead}{SATURDAY + datetime.timedelta(days * row)},{value}\n"
                   for row, value in enumerate(values))


def wave(seed, count=30):
    noise = random.Random(seed)
    return [round(400 * math.exp(math.sin(row / 4 + seed) + noise.gauss(0, 0.1)))
            for row in range(count)]


class ForecastTest(CommandTest):
    def series(self, values, days=7):
        return self.write("series.csv", "date,new_cases\n" + dated(values, days))

    def test_hubverse_layout(self):
        printed = self.table("forecast", self.series(wave(1)), *NO_PLOTS)
        self.assertEqual(printed, self.rows("epifit-out/forecast.csv"))
        self.assertEqual(",".join(printed[0]), "reference_date,target,horizon,target_end_date,"
                         "location,output_type,output_type_id,value")
        self.assertEqual([float(row["output_type_id"]) for row in printed], LEVELS * 4)
        self.assertEqual(list(printed[-1].values())[:6],
                         ["2021-07-31", "cases", "4", "2021-08-28", "", "quantile"])

    def test_a_hub_gets_its_own_names_and_horizons(self):
        text = "state,date,new_cases\n" + dated(wave(1), lead="BA,") + dated(wave(2), lead="SE,")
        run = ["forecast", self.write("states.csv", text), "--where", "state=BA", *NO_PLOTS]
        plain = self.table(*run)
        self.assertEqual({row["location"] for row in plain}, {"BA"})
        for reference, horizons in [("2021-08-07", "0123"), ("2021-08-02", "1234")]:
            rows = self.table(*run, "--target-name", "wk inc, flu", "--location", "06",
                              "--reference-date", reference)
            self.assertEqual("".join(row["horizon"] for row in rows[::len(LEVELS)]), horizons)
            self.assertEqual([{**row, "horizon": ""} for row in rows],
                             [{**row, "horizon": "", "target": "wk inc, flu", "location": "06",
                               "reference_date": reference} for row in plain])
        self.refused(*run, "--reference-date", "2022-08-07", saying="2021-07-31 to 2021-08-28")
        self.refused(*run, "--target-name", "", status=2, saying="--target-name")

    def test_warns_of_a_turn_against_clear_growth_and_of_a_boundless_scenario(self):
        def printed(values):
            run = self.epifit("forecast", self.series(values), "--scenario", "R0=1", *NO_PLOTS)
            return " ".join(run.stdout.split())

        surge = printed([100] * 40 + [200, 420, 900, 1900, 3400, 5200])
        calm = printed([100 + row % 3 for row in range(46)])
        for words in ["The median falls", "times the highest value yet seen"]:
            self.assertIn(words, surge)
            self.assertNotIn(words, calm)

    @needs_shared
    def test_bahias_blackout_is_not_taken_for_an_end(self):
        done = self.epifit("forecast", BULLETINS / "wcota-states.csv", "--where", "state=BA",
                           "--weekly", "--to", "2021-12-25", *NO_PLOTS)
        self.assertIn("taken to be incomplete", " ".join(done.stdout.split()))
        for row in self.rows("epifit-out/forecast.csv")[LEVELS.index(0.5)::len(LEVELS)]:
            self.assertGreater(float(row["value"]), 1500)

    def test_rows_set_aside_widen_the_forecast(self):
        def width(*options):
            rows = self.table("forecast", self.series(wave(1)), *options, *NO_PLOTS)
            return (float(rows[21]["value"]) - float(rows[1]["value"])) / float(rows[11]["value"])

        self.assertGreater(width("--max-delay", 3), 1.5 * width())

    def test_a_models_time_counts_from_the_first_row(self):
        def last_median(day):
            """Transmission halves on that day. The twelve weekly rows end on day 84."""
            model = self.epifit("models", "sir").stdout.replace(
                "beta * S", f"beta * (1 - step(t - {day}) / 2) * S")
            rows = self.table("forecast", self.series([400] * 12), "--population", 1e8,
                              "--model", self.write("halving.model", model), *NO_PLOTS)
            return [float(row["value"]) for row in rows if row["output_type_id"] == "0.5"][-1]

        self.assertAlmostEqual(last_median(140), 400, delta=40)
        self.assertLess(last_median(91), 200)

    def test_mosqlimate_layout_dates_weeks_by_their_sunday(self):
        printed = self.table("forecast", self.series(wave(1)), "--layout", "mosqlimate", *NO_PLOTS)
        self.assertEqual(printed, self.rows("epifit-out/mosqlimate.csv"))
        self.assertEqual(",".join(printed[0]), "date,lower_95,lower_90,lower_80,lower_50,pred,"
                         "upper_50,upper_80,upper_90,upper_95")
        hub = {float(row["output_type_id"]): row["value"]
               for row in self.rows("epifit-out/forecast.csv") if row["horizon"] == "1"}
        levels = [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975]
        self.assertEqual(list(printed[0].values()), ["2021-08-01", *map(hub.get, levels)])

    def test_monthly_rows_keep_to_the_ends_of_months(self):
        ends = [datetime.date(2021, month, 1) - datetime.timedelta(1) for month in range(1, 13)]
        rows = "".join(f"{end},{value}\n" for end, value in zip(ends, wave(1)))
        printed = self.table("forecast", self.write("months.csv", "date,new_cases\n" + rows),
                             *NO_PLOTS)
        self.assertEqual([row["target_end_date"] for row in printed[::len(LEVELS)]],
                         ["2021-12-31", "2022-01-31", "2022-02-28", "2022-03-31"])

    def test_quarters_years_and_firsts_of_months_keep_to_the_calendar(self):
        def firsts(months, count):
            return [datetime.date(2001 + row * months // 12, row * months % 12 + 1, 1)
                    for row in range(count)]

        for column, months, back in [("new_cases", 3, 1), ("new_cases", 12, 1), ("active", 1, 0)]:
            ends = [str(first - datetime.timedelta(back)) for first in firsts(months, 19)]
            rows = "".join(f"{end},{value}\n" for end, value in zip(ends[:-4], wave(1)))
            printed = self.table("forecast", self.write("rows.csv", f"date,{column}\n" + rows),
                                 *NO_PLOTS)
            self.assertEqual([row["target_end_date"] for row in printed[::len(LEVELS)]], ends[-4:])

    def test_notes_on_daily_counts_give_daily_figures(self):
        surge = [round(100 * math.exp(0.1 * min(max(day - 80, 0), 30) + 0.04 * max(day - 110, 0)))
                 for day in range(120)]
        done = self.epifit("forecast", self.series(surge, days=1), "--horizon", 28, *NO_PLOTS)
        text = " ".join(done.stdout.replace(",", "").split())
        level = re.search(r"starts from a level of (\d+)", text)
        self.assertAlmostEqual(int(level[1]) / (sum(surge[-7:]) / 7), 1, delta=0.15)
        turn = re.search(r"The median falls to (\d+) by (\S+)", text)
        medians = {row["target_end_date"]: float(row["value"])
                   for row in self.rows("epifit-out/forecast.csv")[LEVELS.index(0.5)::len(LEVELS)]}
        self.assertAlmostEqual(int(turn[1]) / medians[turn[2]], 1, delta=0.05)
        cited = {}
        for horizon in range(5, 25, 3):
            text = self.epifit("forecast", self.series(surge, days=1), "--horizon", horizon,
                               *NO_PLOTS).stdout
            turn = re.search(r"median falls to (\d+) by (\S+)",
                             " ".join(text.replace(",", "").split()))
            if turn:
                cited[turn[2]] = int(turn[1])
                self.assertEqual(turn[2], list(medians)[horizon - 1])
                self.assertAlmostEqual(int(turn[1]) / medians[turn[2]], 1, delta=0.05)
        self.assertTrue(cited)

    def test_without_a_population_a_scenario_never_peaks(self):
        """Under SIR's week of infectiousness, R = 3 multiplies the cases by e squared a week."""
        run = ["forecast", self.series(wave(1)), *NO_PLOTS, "--scenario"]
        self.epifit(*run, "R0=3")
        curve = [float(row["projected"]) for row in self.rows("epifit-out/projections.csv")]
        self.assertAlmostEqual(math.log(curve[-1] / curve[-2]), 2, delta=0.01)
        self.refused(*run, "R0=20", saying="diverges")

    def test_scenarios_start_from_a_row_that_no_release_ended_on(self):
        text = "date,release,new_cases\n" + "".join(
            f"{SATURDAY + datetime.timedelta(7 * row)},{SATURDAY + datetime.timedelta(7 * last)},"
            f"{value if row < last else value // 2}\n"
            for last in range(1, 30, 2) for row, value in enumerate(wave(1, last + 1)))
        self.epifit("forecast", self.write("releases.csv", text), "--release-date", "release",
                    "--exclude", "2021-07-31", "--scenario", "R0=1", *NO_PLOTS)
        self.assertEqual(self.rows("epifit-out/projections.csv")[0]["date"], "2021-07-31")

    def test_summary_states_method_assumptions_and_skill(self):
        text = " ".join(self.epifit("forecast", self.series(wave(1)), *NO_PLOTS).stdout.split())
        for words in ["starts from a level of", "learned from past errors", "Recent skill",
                      "No population was given"]:
            self.assertIn(words, text)
        self.assertNotIn("does not beat", text)

    def test_says_when_it_loses_to_the_baseline(self):
        steady = self.series([1000 + row % 2 for row in range(30)])
        self.assertIn("does not beat the baseline",
                      " ".join(self.epifit("forecast", steady, *NO_PLOTS).stdout.split()))

    def test_deaths_get_a_model_that_observes_them(self):
        printed = self.epifit("forecast", *BRAZIL, "--target", "deaths", "--format", "json",
                              "--disease", "covid", *NO_PLOTS)
        self.assertEqual({row["target"] for row in json.loads(printed.stdout)}, {"deaths"})
        self.assertIn("follows the growth of the cases", " ".join(printed.stderr.split()))
        self.refused("forecast", *BRAZIL, "--target", "deaths", "--model", "sir", saying="sird")

    @needs_program("gnuplot")
    def test_scenarios(self):
        text = self.epifit("forecast", *BRAZIL, "--to", "2020-12-02", "--observe", "cases",
                           "--scenario", "a `b` <c>:transmission=-30%",
                           "--scenario", "transmission=0.7",
                           "--scenario", "worse:R0=2,from=2021-01-01").stdout
        self.assertIn("projections of the model, not forecasts", text)
        same, named, plain, worse = self.rows("epifit-out/scenarios.csv")
        self.assertEqual((same["scenario"], same["cases_averted"]), ("no change", "0"))
        self.assertAlmostEqual(float(named["R0"]), 0.7 * float(same["R0"]))
        self.assertEqual(named["cases"], plain["cases"])
        self.assertLess(float(worse["cases_averted"]), 0)
        curve = [row for row in self.rows("epifit-out/projections.csv")
                 if row["scenario"] == "worse"]
        self.assertEqual(max(curve, key=lambda row: float(row["projected"]))["date"],
                         worse["peak_date"])
        for row in curve:
            self.assertTrue(float(row["lower"]) < float(row["projected"]) < float(row["upper"]))
        self.assertIn("a `b` &lt;c", self.read("epifit-out/scenarios.svg"))
        self.assertIn("95% interval", self.read("epifit-out/forecast.svg"))

    def test_refusals_leave_results_whole(self):
        self.epifit("forecast", *BRAZIL, *NO_PLOTS)
        before = self.files("epifit-out")
        for options, status, saying in [
                (["--horizon", 0], 2, "--horizon"),
                (["--horizon", 100000], 2, "horizon"),
                (["--horizon", 71], 1, "--horizon 70 or less"),
                (["--to", "2020-03-18"], 1, "too short"),
                (["--population", 1000], 1, "population"),
                (["--set", "R0=2"], 2, "--scenario"),
                (["--until", "2022-01-01"], 2, "--scenario"),
                (["--scenario", "a:transmission=30%"], 2, "with its sign"),
                (["--scenario", "a:vaccinated=40"], 2, "0% to 100%"),
                (["--scenario", "a:R0=1,transmission=-5%"], 2, "both"),
                (["--scenario", "a:R0=1", "--scenario", "a:R0=2"], 2, "twice"),
                (["--scenario", "no change:R0=1"], 2, "has the name"),
                (["--scenario", "a:R0=1,from=2020-05-01"], 1, "2020-05-01")]:
            with self.subTest(options):
                self.refused("forecast", *BRAZIL, *options, status=status, saying=saying)
        self.refused("forecast", self.series([0] * 9), saying="never above zero")
        self.refused("forecast", self.series(wave(1), days=1), "--layout", "mosqlimate",
                     saying="--weekly")
        self.refused("backtest", *BRAZIL, "--first-origin", "2030-01-01", saying="nothing to score")
        self.assert_same_files(self.files("epifit-out"), before)


class BacktestTest(CommandTest):
    def regions(self):
        text = "".join(dated(wave(seed), lead=f"r{seed},") for seed in range(5))
        return [self.write("regions.csv", "region,date,new_cases\n" + text
                           + dated([3, 4], lead="short,")), "--by", "region", *NO_PLOTS]

    def test_each_origin_is_the_forecast_of_that_date(self):
        daily = self.write("daily.csv", "date,new_cases\n" + dated(wave(2, 120), days=1))
        for options, origin in [([*BRAZIL], "2020-11-04"), ([daily, "--weekly"], "2021-03-20"),
                                ([daily, "--horizon", 10], "2021-03-03")]:
            self.epifit("backtest", *options, *NO_PLOTS)
            past = [row for row in self.rows("epifit-out/forecast.csv")
                    if row["reference_date"] == origin]
            self.assertEqual(past, self.table("forecast", *options, "--to", origin, *NO_PLOTS))

    def test_late_reports_are_allowed_for_as_they_stood_at_each_origin(self):
        """Half of each day's cases are reported a week late."""
        def triangle(name, later):
            rows = [(SATURDAY + datetime.timedelta(day), delay, town)
                    for day in range(140) for delay in (0, 7) for town in (1, 2)]
            return self.write(name, "town,date,reported,new_cases\n" + "".join(
                f"t{town},{date},{(seen := date + datetime.timedelta(delay))},"
                f"{(50 * town + date.day % 5) * (later if str(seen) > origin else 1)}\n"
                for date, delay, town in rows))

        origin = "2021-04-24"
        options = ["--by", "town", "--report-date", "reported", "--horizon", 7, *NO_PLOTS]
        made = self.table("forecast", triangle("a.csv", 1), *options, "--as-of", origin)
        for row in made[LEVELS.index(0.5)::len(LEVELS)][:7]:
            self.assertAlmostEqual(float(row["value"]), 104, delta=10)
        self.epifit("backtest", triangle("b.csv", 3), *options, "--as-of", "2021-05-20",
                    "--first-origin", origin)
        self.assertEqual(made, [row for row in self.rows("epifit-out/forecast.csv")
                                if row["reference_date"] == origin])

    def test_scores_follow_from_the_forecasts(self):
        scores = self.table("backtest", *self.regions(), "--first-origin", "2021-03-06")
        truth = {(row["region"], row["date"]): float(row["new_cases"])
                 for row in self.rows("regions.csv")}
        losses = {}
        for row in self.rows("epifit-out/forecast.csv"):
            outcome = truth.get((row["location"], row["target_end_date"]))
            value, level = float(row["value"]), float(row["output_type_id"])
            for region in (row["location"], "all") if outcome is not None else ():
                for horizon in (row["horizon"], "all"):
                    losses.setdefault((region, horizon), []).append(
                        2 * ((outcome < value) - level) * (value - outcome))
        self.assertEqual(len(scores), 6 * 5)
        for row in scores:
            own = losses[row["region"], row["horizon"]]
            self.assertEqual(int(row["n"]) * len(LEVELS), len(own))
            self.assertAlmostEqual(float(row["wis"]), sum(own) / len(own), places=5)
            self.assertAlmostEqual(float(row["relative_wis"]),
                                   float(row["wis"]) / float(row["baseline_wis"]))
        short = self.rows("epifit-out/forecast-regions.csv")[-1]
        self.assertEqual(short["status"], "skipped")
        self.assertIn("too short", short["message"])

    def test_threads_and_shards_give_the_same_bytes(self):
        for command in (["backtest"], ["forecast", "--population", 1e6, "--scenario", "R0=1",
                                       "--target-name", "ili", "--reference-date", "2021-08-07"]):
            run = [*command, *self.regions()]
            whole = self.epifit(*run, "--threads", 1, "--out", "one").stdout
            self.epifit(*run, "--threads", 3, "--out", "three")
            for shard in (1, 2, 3, 4):
                self.epifit(*run, "--shard", f"{shard}/4", "--out", "shards")
            self.assertEqual(self.epifit("merge", "shards", "--out", "merged").stdout, whole)
            self.assert_same_files(self.files("three"), self.files("one"))
            self.assert_same_files(self.files("merged"), self.files("one"))

    @needs_shared
    def test_beats_the_baseline_on_brazils_states(self):
        scores = self.table("backtest", BULLETINS / "wcota-states.csv", "--by", "state", "--weekly",
                            "--first-origin", "2020-08-01", *NO_PLOTS)
        self.assertEqual(len(scores), (27 + 1) * 5)
        self.assertLessEqual(float(scores[-1]["relative_wis"]), 0.95)
        self.assertTrue(0.85 <= float(scores[-1]["coverage_95"]) <= 0.99, scores[-1])
