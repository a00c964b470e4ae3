"""The Rt curve as users meet it: `rt`, and the finding of `fit`."""
import datetime
import json
import math
import re

from harness import BULLETINS, ROOT, CommandTest, needs_shared

FAULTS = ROOT / "tests" / "faults"
QUICK = ["--plots", "none", "--threads", "1"]
COLUMNS = "region,date,Rt,lower,upper,probability_growing,growth_rate,status"
RISING = [round(200 * 2 ** (week / 3)) for week in range(14)]  # doubles in 21 days
RATE = math.log(2) / 21
FALLING = RISING[::-1]
FINISHED = [round(300 * math.exp(-(week - 7) ** 2 / 8)) for week in range(15)] + [0] * 10
SPARSE = [0, 1, 0, 0, 1, 0, 0, 1, 0, 1, 1, 2, 4, 8]


def saturday(week):
    return str(datetime.date(2023, 1, 7) + datetime.timedelta(weeks=week))


def euler_lotka(mean, sd):
    """The Rt of growth at RATE, with a gamma generation time."""
    return (1 + RATE * sd ** 2 / mean) ** (mean ** 2 / sd ** 2)


class RtTest(CommandTest):
    def weekly(self, **places):
        return self.write("cases.csv", "city,date,new_cases\n" + "".join(
            f"{name},{saturday(week)},{count}\n"
            for name, counts in places.items() for week, count in enumerate(counts)))

    def say(self, *arguments):
        return " ".join(self.epifit(*arguments, *QUICK).stdout.split())

    def fit(self, file, *options):
        """The summary from the finding on, which follows a line of heading."""
        text = self.epifit("fit", file, "--population", "1e9", *options, *QUICK).stdout
        return " ".join(text.partition("\n")[2].split())

    def curve(self):
        return self.rows("epifit-out/rt.csv")

    def summary(self):
        return json.loads(self.read("epifit-out/summary.json"))


class Command(RtTest):
    def test_steady_growth_has_its_rate_on_every_date(self):
        text = self.say("rt", self.weekly(A=RISING), "--generation-time", "5,2")
        self.assertEqual(self.read("epifit-out/rt.csv").splitlines()[0], COLUMNS)
        self.assertEqual([row["date"] for row in self.curve()], list(map(saturday, range(14))))
        for row in self.curve():
            self.assertAlmostEqual(float(row["growth_rate"]), RATE, delta=0.003)
            self.assertAlmostEqual(float(row["Rt"]), euler_lotka(5, 2), delta=0.02)
        self.assertRegex(text, rf"^Growing as of {saturday(13)}: Rt 1.1\d .*doubling in 2\d days")
        self.assertIn("--delay moves them back", text)

    def test_the_generation_time_is_the_models_unless_given(self):
        file = self.weekly(A=RISING)
        for options, mean, sd in [
                ([], 7, 7), (["--set", "gamma=1/14"], 14, 14),
                (["--model", "seir", "--set", "sigma=1/3", "--set", "gamma=1/4"], 7, 5),
                (["--disease", "measles", "--generation-time", "20,4"], 20, 4)]:
            with self.subTest(options):
                self.assertIn(f"of {mean} days, with a standard deviation of {sd}.",
                              self.say("rt", file, *options, "--verbose"))
                self.assertIn(f"of {mean} days (SD {sd})", self.say("rt", file, *options))
                self.assertAlmostEqual(float(self.curve()[7]["Rt"]), euler_lotka(mean, sd),
                                       delta=0.03)
        self.assertIn("generation time of 6.7 days", self.say("rt", file, "--disease", "covid"))

    def test_a_delay_leaves_the_last_dates_partial(self):
        file = self.weekly(A=RISING)
        text = self.say("rt", file, "--delay", "10")
        curve = self.curve()
        self.assertEqual([row["status"] for row in curve[-3:]], ["estimated", "partial", "partial"])
        self.assertIn(f"Growing as of {saturday(11)}", text)
        self.assertIn("have yet to be reported", text)
        self.assertNotIn("--delay dates it", text)
        self.assertIn("Rt, partial", self.read("epifit-out/rt.gp"))
        self.assertEqual(self.table("rt", file, "--delay", "10,5", *QUICK), curve)

    def test_a_finished_wave_has_no_cases_since_its_last(self):
        for text in self.say("rt", self.weekly(A=FINISHED)), self.fit("cases.csv"):
            self.assertRegex(text, rf"^No cases reported since {saturday(14)}\b.*: shrinking\.")
        self.assertEqual(self.curve()[-1]["status"], "unidentified")

    def test_zeros_that_cut_off_a_rise_end_its_growth(self):
        for zeros in 4, 6, 20:
            self.assertRegex(self.say("rt", self.weekly(A=RISING + [0] * zeros)),
                             f"^No cases reported since {saturday(13)}")

    def test_unidentified_rows_are_not_drawn(self):
        self.say("rt", self.weekly(A=FINISHED), "--where", "city=A")
        script = self.read("epifit-out/rt.gp")
        line = re.findall(r"<< END\n(.*?)END", script, re.S)[-1]
        estimated = [row for row in self.curve() if row["status"] == "estimated"]
        self.assertEqual(len([row for row in line.splitlines() if row]), len(estimated))
        self.assertIn("A — Rt over time", script)

    def test_a_missing_week_does_not_stretch_the_next(self):
        self.say("rt", self.weekly(A=RISING[:5] + [""] + RISING[6:]))
        self.assertIn("Cases per week", self.read("epifit-out/rt.gp"))
        self.assertNotIn("mean of each period", self.read("epifit-out/rt.gp"))

    def test_formats(self):
        file = self.weekly(A=FALLING)
        printed = {style: self.epifit("rt", file, "--format", style, *QUICK).stdout
                   for style in ["csv", "json", "markdown", "latex"]}
        self.assertEqual(printed["csv"], self.read("epifit-out/rt.csv"))
        self.assertEqual([",".join(row) for row in json.loads(printed["json"])], [COLUMNS] * 14)
        self.assertEqual(printed["markdown"].count("| estimated"), 14)
        self.assertEqual(printed["latex"].count("& estimated"), 14)

    def test_portuguese(self):
        self.assertRegex(self.say("rt", self.weekly(A=FALLING), "--lang", "pt"),
                         r"^Em queda \(08/04/2023\): Rt de 0,7\d .* caindo à metade em 2\d dias")
        self.assertEqual(self.curve()[-1]["status"], "estimated")
        self.assertRegex(self.fit(self.weekly(A=FINISHED), "--lang", "pt"), "^Sem casos")

    def test_bad_input_leaves_earlier_results(self):
        file = self.weekly(A=RISING)
        self.say("rt", file)
        before = self.files("epifit-out")
        for option, values in [("--generation-time", ["7", "0,0", "-1,1", "5,-1", "6,7,4,7", "x"]),
                               ("--delay", ["-1", "1,2,3", "0,2", "1e9", ""])]:
            for value in values:
                for command in "rt", "fit":
                    self.refused(command, file, f"{option}={value}", status=2)
        self.refused("rt", file, "--model", "si", status=2, saying="--generation-time")
        self.refused("rt", self.weekly(A=[3, 5]), saying="too few rows")
        self.refused("rt", self.weekly(A=[0] * 9), saying="above zero")
        self.refused("rt", self.weekly(A=[0] * 9, B=[0] * 9), "--by", "city", saying="no region")
        self.assert_same_files(self.files("epifit-out"), before)


class Regions(RtTest):
    def setUp(self):
        super().setUp()
        self.file = self.weekly(Over=FINISHED, Empty=[0] * 14, Hamlet=SPARSE, Down=FALLING,
                                Up=RISING)

    def test_regions_are_ranked_and_one_with_no_curve_has_its_reason(self):
        text = self.say("rt", self.file, "--by", "city")
        rows = self.rows("epifit-out/rt-regions.csv")
        self.assertEqual([(row["rank"], row["region"]) for row in rows],
                         [("1", "Up"), ("2", "Down"), ("3", "Hamlet"), ("4", "Over"),
                          ("", "Empty")])
        up, down, hamlet, over, empty = rows
        self.assertGreater(float(hamlet["latest_Rt"]), float(down["latest_Rt"]))
        self.assertEqual([row["verdict"] for row in (up, down, over, empty)],
                         ["growing", "shrinking", "no_cases", ""])
        self.assertEqual(over["quiet_since"], saturday(14))
        self.assertIn("above zero", empty["message"])
        self.assertRegex(
            text, r"^Of 4 regions with an Rt: growing \(1\).* cases: 2\. The highest is Up")

    def test_a_fit_ranks_alike_and_keeps_its_windows_columns(self):
        self.fit(self.file, "--by", "city")
        ranking = self.rows("epifit-out/ranking.csv")
        self.assertEqual([row["region"] for row in ranking], ["Up", "Down", "Hamlet", "Over"])
        windows = {row["region"]: row["estimate"] for row in self.rows("epifit-out/parameters.csv")
                   if row["parameter"] == "Rt"}
        curves = {row["region"]: row["Rt"] for row in self.curve() if row["status"] == "estimated"}
        regions = {row["region"]: row["verdict"] for row in self.rows("epifit-out/regions.csv")}
        for row in ranking:
            name = row["region"]
            self.assertEqual((row["Rt"], row["latest_Rt"], row["verdict"]),
                             (windows[name], curves[name], regions[name]))

    def test_a_health_region_is_not_ranked_with_towns(self):
        file = self.weekly(**{"Região de Ilhéus": RISING, "Una": FALLING, "Ipu": FINISHED})
        for command, ranking in (["rt"], "rt-regions"), (["fit", "--population", "1e9"], "ranking"):
            self.assertIn("Of 2 regions with an Rt: ", self.say(*command, file, "--by", "city"))
            rows = self.rows(f"epifit-out/{ranking}.csv")
            self.assertEqual([(row["rank"], row["verdict"]) for row in rows],
                             [("1", "shrinking"), ("2", "no_cases"), ("", "growing")])

    def test_threads_and_shards_give_the_same_bytes(self):
        for command in ["rt"], ["fit", "--population", "1e9", "--lang", "pt"]:
            with self.subTest(command[0]):
                run = [*command, self.file, "--by", "city", "--delay", "5", "--plots", "none"]
                whole, threads, parts, merged = (f"{command[0]}-{i}" for i in range(4))
                text = self.epifit(*run, "--threads", "1", "--out", whole).stdout
                self.epifit(*run, "--threads", "3", "--out", threads)
                for shard in "1/2", "2/2":
                    self.epifit(*run, "--shard", shard, "--out", parts)
                self.assertEqual(self.epifit("merge", parts, "--out", merged).stdout, text)
                self.assertIn("rt.csv", self.files(whole))
                self.assert_same_files(self.files(threads), self.files(whole))
                self.assert_same_files(self.files(merged), self.files(whole))


class Fit(RtTest):
    def test_the_finding_is_the_curves_with_the_fits_generation_time(self):
        file = self.weekly(A=RISING)
        text = self.fit(file, "--set", "gamma=1/10")
        curve, present = self.curve(), self.summary()["statistics"][0]["present"]
        self.assertRegex(text, f"^Growing as of {saturday(13)}")
        self.assertEqual(text.count("taken as complete"), 1)
        self.assertIn('class="finding">Growing as of', self.read("epifit-out/report.html"))
        self.assertIn("95% interval of Rt", self.read("epifit-out/r0.gp"))
        self.assertEqual((present["verdict"], present["date"], present["Rt"]),
                         ("growing", saturday(13), float(curve[-1]["Rt"])))
        self.assertEqual(present["generation_time"], {"mean": 10, "sd": 10})
        self.assertEqual(self.table("rt", file, "--set", "gamma=1/10", *QUICK), curve)

    def test_periods_that_change_count_with_their_last(self):
        self.fit(self.weekly(A=RISING), "--windows", saturday(6), "--set", "gamma=1/4,1/8")
        self.assertEqual(self.summary()["statistics"][0]["present"]["generation_time"]["mean"], 8)

    def test_no_rt_keeps_the_last_windows_finding(self):
        self.fit(self.weekly(A=RISING))
        parameters = self.read("epifit-out/parameters.csv")
        self.assertIn("the middle of the latest window", self.fit("cases.csv", "--no-rt"))
        self.assertNotIn("rt.csv", self.files("epifit-out"))
        self.assertNotIn("present", self.summary()["statistics"][0])
        self.assertEqual(self.rows("epifit-out/regions.csv")[0]["verdict"], "")
        self.assertEqual(self.read("epifit-out/parameters.csv"), parameters)

    def test_a_fit_with_no_curve_says_why(self):
        self.assertRegex(self.fit(self.weekly(A=RISING), "--model", "exponential"),
                         "middle of the latest window.* has no generation time")
        self.assertIn("no_rt_curve", [note["code"] for note in self.summary()["methods"]])


class Faults(RtTest):
    def test_a_few_cases_a_week_after_zeros_have_no_trend(self):
        text = self.fit(FAULTS / "flat-after-zeros.csv")
        self.assertRegex(text, r"^No clear trend as of 2021-10-09: Rt [^)]*\)\. ")

    def test_the_last_weeks_are_said_to_be_taken_as_complete(self):
        finding = self.fit(FAULTS / "incomplete-weeks.csv").partition(" Window ")[0]
        self.assertRegex(finding, "taken as complete.* --report-date")

    def test_imported_cases_explain_a_rise_with_rt_below_one(self):
        finding = self.say("rt", FAULTS / "imported-cases.csv").partition(" Date ")[0]
        self.assertRegex(finding, "^Shrinking .* Imported cases")
        self.assertAlmostEqual(float(self.curve()[-1]["Rt"]), 0.5, delta=0.1)

    def bahia(self, date):
        return self.fit(BULLETINS / "wcota-states.csv", "--where", "state=BA", "--weekly",
                        "--observe", "cases", "--to", date).partition(" Window ")[0]

    @needs_shared
    def test_bahia_was_shrinking_once_its_cases_had_halved(self):
        self.assertRegex(self.bahia("2021-07-17"), "^Shrinking as of 2021-07-17")

    @needs_shared
    def test_bahias_blackout_is_named_and_is_no_decline(self):
        self.assertRegex(self.bahia("2021-12-25"), r"partial.* break in reporting \(.*2021-12-25")
        present = self.summary()["statistics"][0]["present"]
        self.assertLess(present["date"], "2021-12-18")
        self.assertGreater(present["Rt"], 0.9)
