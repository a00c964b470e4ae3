"""What a reader is told: titles, premises, warnings, the ranking and the Portuguese."""
import datetime
import math
import re

from harness import DATASETS, ROOT, CommandTest

WAVE = [2, 1, 3, 2, 4, 3, 6, 9, 14, 22, 30, 53, 96, 179, 471, 476]
STEADY = [round(40 * 1.1 ** week) for week in range(16)]
SPARSE = [1, 0, 1, 1, 1, 1, 2, 1, 2, 2, 2, 3, 3, 4, 5, 6]
QUICK = ["--plots", "none", "--population", "600000"]
SINAN = [ROOT / "examples" / "sinan-dengue.csv", "--weekly"]
HOST_VECTOR = """compartments S I R Sv Iv
infected I Iv
parameter beta = 0.4
parameter gamma = 0.2
flow S -> I : beta * S * Iv / (N / 2)
flow I -> R : gamma * I
flow Sv -> Iv : 0.2 * Sv * I / (N / 2)
flow Iv -> Sv : 0.1 * Iv
susceptible S : 1, Sv : 1
seed I
observe cases = S -> I
"""
FADING = """compartments S I R
infected I
parameter beta = 0.3
parameter gamma = 1/7
flow S -> I : beta * exp(-t / 500) * S * I / N
flow I -> R : gamma * I
observe cases = S -> I
"""
TWO_STAGES = """compartments S I1 I2 R
infected I1 I2
parameter beta = 0.3
parameter gamma = 1/7
flow S -> I1 : beta * S * (I1 + I2) / N
flow I1 -> I2 : 2 * gamma * I1
flow I2 -> R : 2 * gamma * I2
observe cases = S -> I1
"""


def flat(text):
    return " ".join(text.split())


class WordingTest(CommandTest):
    def weekly(self, **places):
        first = datetime.date(2023, 2, 4)
        return self.write("data.csv", "date,place,new_cases\n" + "".join(
            f"{first + datetime.timedelta(weeks=week)},{place},{count}\n"
            for place, counts in places.items() for week, count in enumerate(counts)))

    def say(self, *arguments):
        return flat(self.epifit(*arguments, *QUICK).stdout)

    def plot(self, name):
        """A plot's script, with the wrapped lines of its labels joined."""
        script = self.read(f"epifit-out/{name}.gp")
        return " ".join(re.findall(r"set label ['\"](.*?)['\"] at", script)) + script


class Forecasts(WordingTest):
    def test_a_median_that_falls_against_growth_is_flagged(self):
        text = self.say("forecast", self.weekly(Town=WAVE), "--disease", "dengue")
        found = re.search(r"median falls, to (\d+) .* grows by (\d+)% .*? about ([\d,]+)\.", text)
        medians = [int(row["value"]) for row in self.rows("epifit-out/forecast.csv")
                   if row["output_type_id"] == "0.5"]
        self.assertEqual(int(found[1]), medians[-1])
        self.assertLess(medians[-1], 0.95 * max(medians))
        level = int(re.search(r"starts from a level of (\d+)", text)[1])
        continued = level * (1 + int(found[2]) / 100) ** 4
        self.assertAlmostEqual(int(found[3].replace(",", "")) / continued, 1, delta=0.02)
        self.assertIn("The median falls", self.plot("forecast"))
        self.assertLess(text.index("The median falls"), text.index("Method:"))

    def test_a_level_series_gets_neither_warning(self):
        text = self.say("forecast", self.weekly(Town=[100, 104, 97, 101] * 6))
        self.assertNotIn("The median", text)
        self.assertNotIn("held only", text + self.plot("forecast"))

    def test_poor_coverage_is_flagged_with_its_figure(self):
        text = self.say("forecast", self.weekly(Town=[20] * 12 + [60, 200, 700, 2000, 2500]))
        share = float(self.rows("epifit-out/scores.csv")[-1]["coverage_95"])
        for shown in text, self.plot("forecast"):
            self.assertIn(f"held only {100 * share:.0f}%", shown)

    def test_the_two_bands_differ_in_shade(self):
        self.say("forecast", self.weekly(Town=WAVE))
        self.assertEqual(len(set(re.findall(r"transparent solid (\S+)", self.plot("forecast")))), 2)

    def test_averted_cases_may_be_delayed_until_the_epidemic_ends(self):
        run = ["forecast", self.weekly(Town=WAVE), "--disease", "dengue",
               "--scenario", "nets:transmission=-30%", "--until"]
        self.assertIn("nets. Part of their cases averted may only", self.say(*run, "2023-08-05"))
        self.assertIn("generation time of 16.65 days", self.plot("scenarios"))
        self.assertNotIn("delayed", self.say(*run, "2028-05-03"))

    def test_one_region_does_not_speak_for_the_run(self):
        self.weekly(all=WAVE, Unknown=STEADY)
        self.write("people.csv", "place,population\nall,90000\n")
        text = flat(self.epifit("forecast", "data.csv", "--by", "place", "--where", "place=all",
                                "--where", "place=Unknown", "--population", "people.csv",
                                "--scenario", "R0=1", "--plots", "none").stdout)
        self.assertIn("- Unknown: No population was given", text)
        self.assertIn("- all: Every case is taken as reported", text)
        self.assertIn('A region is named "all"', text)


class Titles(WordingTest):
    def test_place_and_disease_lead_every_title(self):
        run = [self.weekly(**{"A<b>": WAVE, "B": STEADY}), "--where", "place=A<b>",
               "--disease", "measles"]
        self.assertTrue(self.say("fit", *run).startswith("A<b>, measles — SEIR"))
        self.assertIn("<h1>A&lt;b&gt;, measles — SEIR", self.read("epifit-out/report.html"))
        self.assertIn("A<b>, measles — R0", self.plot("r0"))
        self.say("forecast", *run, "--lang", "pt")
        self.assertIn("A<b>, sarampo — Previsão", self.plot("forecast"))
        self.say("forecast", *run, "--title", "Mine")
        self.assertNotIn("measles —", self.plot("forecast"))

    def test_titles_survive_a_merge(self):
        data = self.weekly(A=WAVE, B=STEADY, C=SPARSE)
        for command in "fit", "forecast":
            run = [command, data, "--by", "place", "--where", "place=A", "--where", "place=B",
                   "--disease", "dengue"]
            self.say(*run, "--out", f"{command}-whole")
            for shard in 1, 2:
                self.say(*run, "--shard", f"{shard}/2", "--out", f"{command}-parts")
            self.epifit("merge", f"{command}-parts", "--out", f"{command}-joined")
            joined = self.files(f"{command}-joined")
            self.assert_same_files(joined, self.files(f"{command}-whole"))
            self.assertIn("A, B, dengue — ".encode(), b"".join(joined.values()))


class Fits(WordingTest):
    def test_the_premise_is_the_generation_time(self):
        run = ["fit", self.weekly(Town=STEADY), "--disease", "dengue"]
        stages = ("generation time of 16.65 days (incubation of 10.75 in the mosquito plus 5.9 in "
                  "the human; SD 5.6)")
        self.assertIn(f"assuming a {stages}", self.say(*run))
        self.assertIn(stages, self.plot("fit"))
        self.assertIn("assuming a generation time of 16.", self.say(*run, "--model", "sir"))
        self.assertIn("generation time of 16.", self.plot("fit"))

    def test_one_value_is_not_a_range(self):
        counts = [round(1000 * 1.05 ** week) for week in range(16)]
        text = flat(self.epifit("fit", self.weekly(Town=counts), "--population", "1e10",
                                "--windows", "2023-03-25", "--plots", "none").stdout)
        self.assertRegex(text, r"would infect \d\.\d\d others where nobody is immune \(R0\)")

    def test_warnings_follow_the_table(self):
        text = self.epifit("fit", DATASETS / "brazil-covid19-weekly.csv", "--population", "2e8",
                           "--observe", "cases", "--windows", "1", "--plots", "none",
                           "--verbose").stdout
        places = [text.index(f"\n{part}") for part in
                  ["Window ", "Warnings", "Assumptions", "Goodness", "How the file"]]
        self.assertEqual(places, sorted(places))
        self.assertTrue(text.endswith("read the warnings above.\n"))

    def test_a_region_with_few_recent_cases_ranks_last(self):
        text = self.say("fit", self.weekly(Hamlet=SPARSE, Town=STEADY), "--by", "place", "--no-rt")
        town, hamlet = self.rows("epifit-out/ranking.csv")
        self.assertEqual(town["region"], "Town")
        self.assertEqual(hamlet["status"], "derived")
        self.assertGreater(float(hamlet["Rt"]), float(town["Rt"]))
        self.assertIn(f"too few cases {sum(SPARSE[-4:])} ", text)
        self.assertIn("highest estimate is for Town", text)
        self.assertIn("too few cases", self.read("epifit-out/report.html"))
        self.assertIn(f"Town ({sum(STEADY[-4:])})", self.plot("overview"))
        self.assertIn("Under 20 recent cases", self.plot("overview"))

    def test_a_cut_interval_ends_in_an_arrow(self):
        self.say("fit", self.weekly(A=[9, 1, 0, 4, 9], B=STEADY), "--by", "place")
        whiskers = re.search(r"\$layer2 << END\n(.*?)END", self.plot("overview"), re.S)[1]
        strokes = [stroke.splitlines() for stroke in whiskers.strip().split("\n\n")]
        self.assertEqual([len(stroke) for stroke in strokes[:3]], [2, 2, 3])


class Models(WordingTest):
    def fit(self, model, *options):
        """The summary, and each window's parameters by name."""
        text = self.say("fit", self.weekly(Town=STEADY), "--model", self.write("own.model", model),
                        *options)
        windows = {}
        for row in self.rows("epifit-out/parameters.csv"):
            windows.setdefault(row["window"], {})[row["parameter"]] = float(row["estimate"])
        return text, windows

    def test_with_a_vector_a_case_infects_the_square_of_the_spectral_radius(self):
        text, windows = self.fit(HOST_VECTOR, "--windows", "1", "--no-rt")
        r0, rt = windows["1"]["R0"], windows["1"]["Rt"]
        self.assertGreater(r0 ** 2 - r0, 0.05)
        self.assertIn(f"would infect {r0 ** 2:.2f} others", text)
        self.assertIn(f"actually infected {rt ** 2:.2f} others", text)
        self.assertIn("are the spectral radius", text)
        self.assertIn("R0 per passage (spectral radius)", self.plot("r0"))
        self.assertRegex(self.read("epifit-out/windows.md"),
                         rf"(?s)R0, human to human .* {r0:.2f}\d? \(\S+ +\| {r0 ** 2:.2f}")

    def test_analyze_says_which_number_is_which(self):
        run = ["analyze", "--model", self.write("own.model", HOST_VECTOR)]
        self.assertIn("(spectral radius) 2 R0, human to human 4 ", flat(self.epifit(*run).stdout))
        rows = {row["quantity"]: row["value"] for row in self.table(*run)}
        self.assertAlmostEqual(float(rows["R0"]), 2)
        self.assertAlmostEqual(float(rows["R0_host"]), 4)

    def test_with_time_r0_is_of_mid_window_and_given_at_the_start(self):
        text, windows = self.fit(FADING, "--windows", "2023-03-25")
        self.assertIn("each R0 is that of the middle of its window", text)
        self.assertIn(f"start of the fit, R0 was {7 * windows['1']['beta']:.2f}.", text)
        days = 56  # from the start of the first week to the second window
        self.assertRegex(self.read("epifit-out/windows.md"),
                         rf"\| {7 * windows['2']['beta'] * math.exp(-days / 500):.2f} +\|")

    def test_periods_count_every_stage(self):
        rows = self.table("analyze", "--model", self.write("own.model", TWO_STAGES))
        found = {row["quantity"]: row["value"] for row in rows}
        self.assertAlmostEqual(float(found["infectious_period"]), 7)
        self.assertAlmostEqual(float(found["generation_time"]), 7 * 3 / 4)
        self.assertIn("infectious for 7 days", self.fit(TWO_STAGES, "--windows", "1")[0])

    def test_in_stages_a_preset_gives_the_generation_time_and_not_the_period(self):
        text, windows = self.fit(TWO_STAGES, "--windows", "1", "--disease", "covid")
        generation = f"generation time of {3 / 4 / windows['1']['gamma']:.3g} days"
        self.assertIn(f"assuming a {generation}", text)
        self.assertIn(f"assumed {generation}", self.plot("fit"))


class Caveats(WordingTest):
    def test_a_verdict_from_a_handful_of_cases_says_so(self):
        for counts, few in (SPARSE, True), (STEADY, False):
            text = self.say("rt", self.weekly(Town=counts))
            self.assertIn("Chance of growth", text)
            self.assertEqual(f"With {sum(counts[-4:])} cases in four weeks" in text, few)

    def test_the_verdicts_of_regions_say_once_that_the_last_weeks_count_as_complete(self):
        for run in ["rt"], ["fit"], ["rt", "--verbose"]:
            text = self.say(*run, self.weekly(A=WAVE, B=STEADY), "--by", "place")
            self.assertEqual(text.count("taken as complete"), 1, text)

    def test_a_ranking_of_windows_has_no_doubling_time_for_a_trend_in_doubt(self):
        level = [50, 58, 44, 52, 61, 47, 55, 49, 60, 46, 57, 54]
        text = self.say("fit", self.weekly(Level=level, Up=STEADY), "--by", "place", "--no-rt",
                        "--windows", "1")
        self.assertRegex(text, r"Up \S+ \S+ doubles in .* Level \S+ \S+ no clear trend")
        self.assertIn("Rt rests on an assumed infectious period", self.plot("overview"))

    def test_intervals_are_explained_only_where_there_are_any(self):
        run = ["fit", self.weekly(Town=STEADY), "--no-rt"]
        self.assertIn("In brackets", self.say(*run))
        self.assertNotIn("In brackets", self.say(*run, "--intervals", "none"))


class Plots(WordingTest):
    def span(self, name, axis):
        """The range of an axis in the last panel."""
        ends = re.findall(rf"{axis}range \[(.*):(.*)\]", self.plot(name))[-1]
        return [float(end) for end in ends]

    def layer(self, name, number):
        block = re.search(rf"\$layer{number} << END\n(.*?)END", self.plot(name), re.DOTALL)[1]
        return [line.split() for line in block.splitlines() if line]

    def test_the_users_title_leaves_each_region_its_name(self):
        data = [self.weekly(Alfa=WAVE, Beta=STEADY), "--by", "place"]
        for run, plot in [(["forecast", *data], "forecast/2-beta"),
                          (["compare", *data], "regions/beta-compare"),
                          (["indicators", *data], "regions/beta-indicators")]:
            self.say(*run, "--title", "Mine")
            self.assertIn("Beta: Mine", self.plot(plot))

    def test_the_interval_of_a_verdict_is_never_cut(self):
        for run, plot, axis in [
                (["rt", *SINAN, "--disease", "dengue"], "rt", "y"),
                (["report", self.weekly(Town=[100, 104, 97, 101] * 6)], "situation", "y"),
                (["rt", ROOT / "examples" / "regions.csv", "--by", "region"], "rt", "x")]:
            self.say(*run)
            lower, upper = self.span(plot, axis)
            rows = [row for row in self.rows("epifit-out/rt-regions.csv") if row["verdict"]]
            self.assertLess(lower, min(float(row["latest_lower"]) for row in rows))
            self.assertGreater(upper, max(float(row["latest_upper"]) for row in rows))
            self.assertIn("Rt assumes a generation time", self.plot(plot))

    def test_the_count_expected_after_late_reports_is_in_view(self):
        self.say("rt", *SINAN)
        top = float(re.search(r"yrange \[.*:(.*)\]", self.plot("rt"))[1])
        self.assertGreater(top, float(self.layer("rt", 3)[-1][1]))

    def test_a_forecast_does_not_surge_from_an_incomplete_count(self):
        self.assertIn("which has 69 so far", self.say("forecast", *SINAN))
        origin, first = self.layer("forecast", 3)[:2]
        self.assertEqual(origin, ["2024-03-23", first[1]])
        self.assertIn("of its final value", self.plot("forecast"))
        self.say("forecast", self.weekly(Town=STEADY))
        self.assertEqual(self.layer("forecast", 3)[0][1], str(STEADY[-1]))

    def test_a_nowcasts_bar_covers_its_week(self):
        self.say("nowcast", *SINAN)
        start, end, _, count = self.layer("nowcast", 1)[-1]
        self.assertEqual([start[:10], end[:10], count], ["2024-03-16", "2024-03-23", "69"])

    def test_deaths_alone_get_no_empty_panels(self):
        self.weekly(Town=STEADY)
        deaths = self.write("a.csv", self.read("data.csv").replace("cases", "deaths"))
        self.say("indicators", deaths)
        self.assertEqual(self.plot("indicators").count("# Panel"), 1)
        self.assertIn("Mortality", self.plot("indicators"))

    def test_a_map_of_deaths_does_not_claim_to_have_the_most_cases(self):
        self.weekly(**{f"Town {i}": STEADY for i in range(31)})
        self.say("rt", "data.csv", "--by", "place")
        self.assertIn("The 30 of 31 regions with most cases", self.plot("curves"))
        deaths = self.write("a.csv", self.read("data.csv").replace("cases", "deaths"))
        self.say("rt", deaths, "--by", "place")
        self.assertIn("The first 30 of 31 regions by Rt", self.plot("curves"))


class Portuguese(WordingTest):
    def test_reasons_are_translated_but_not_in_the_files(self):
        self.weekly(Town=STEADY, Empty=[0] * 16, Short=[3, 5], Unknown=STEADY)
        self.write("people.csv", "place,population\nTown,90000\nEmpty,500\nShort,500\n")
        for language in "en", "pt":
            self.epifit("fit", "data.csv", "--by", "place", "--population", "people.csv",
                        "--plots", "none", "--lang", language, "--out", language)
        for reason in "não há casos", "há poucas linhas":
            self.assertIn(f"ignorada: {reason}", self.read("pt/report.html"))
        self.assertEqual(self.read("pt/regions.csv"), self.read("en/regions.csv"))

    def test_analyze_names_its_rows_for_people_only(self):
        run = ["analyze", "--set", "beta=0.3", "--set", "gamma=0.1"]
        text = self.epifit(*run, "--lang", "pt").stdout
        self.assertIn("tempo de duplicação", text)
        self.assertNotIn("_", text)
        self.assertEqual(self.table(*run, "--lang", "pt"), self.table(*run))
