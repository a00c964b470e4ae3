"""Windows whose estimates once claimed more than the data says."""
import math
import random
from datetime import date, timedelta

from harness import BULLETINS, DATASETS, ROOT, CommandTest

FAULTS = ROOT / "tests" / "faults"


class WindowFaults(CommandTest):
    def fit(self, *arguments):
        done = self.epifit("fit", *arguments, "--plots", "none", "--out", "out")
        return " ".join(done.stdout.split())

    def r0(self):
        return [row for row in self.rows("out/parameters.csv") if row["parameter"] == "R0"]

    def test_a_small_outbreak_holds_its_r0(self):
        """One run of a stochastic SIR with an R0 of 2."""
        outbreak = FAULTS / "small-outbreak.csv", "--population", 300, "--set", "gamma=1/7"
        self.fit(*outbreak)
        [fast] = self.r0()
        self.assertTrue(1 < float(fast["lower"]) < 2 < float(fast["upper"]) < 2.5, fast)
        for intervals in ("profile", "bootstrap"):
            self.fit(*outbreak, "--windows", 1, "--intervals", intervals, "--replicates", 40)
            [own] = self.r0()
            self.assertAlmostEqual(float(own["upper"]) - float(own["lower"]),
                                   float(fast["upper"]) - float(fast["lower"]), delta=0.15)

    def test_a_staged_fit_from_a_handful_of_cases_converges(self):
        """Squared error hardly tells I(0) from the first window's growth, so the optimum lies far
        along a flat, curved valley. Every start must reach the same point of it."""
        brazil = DATASETS / "brazil-covid19-weekly.csv", "--population", "2e8", "--observe", "cases"
        for generation in (("--disease", "covid"), ("--generation-time", "5,1.5")):
            first = []
            for starts in (0, 3):
                self.assertNotIn("not converge", self.fit(*brazil, *generation, "--starts", starts))
                first.append(float(self.r0()[0]["estimate"]))
            self.assertAlmostEqual(*first, delta=0.02)

    def weekly(self, counts):
        rows = [f"{date(2021, 1, 2) + timedelta(weeks=week)},{round(count)}\n"
                for week, count in enumerate(counts)]
        return self.write("cases.csv", "date,new_cases\n" + "".join(rows))

    def test_a_window_far_from_its_rows_is_unidentified(self):
        """Squared error follows the steep fall of the wave, and so passes under its long tail."""
        wave = [30000 * 0.3 ** abs(week - 5) for week in range(11)]
        data = self.weekly(wave + [400] * 12), "--population", "1e8", "--set", "gamma=1/3"
        text = self.fit(*data, "--windows", "2021-02-06")
        self.assertEqual([row["status"] for row in self.r0()], ["derived", "unidentified"])
        self.assertRegex(text, "off most rows in window 2, .* --loss negbin")
        self.assertNotIn("off most rows", self.fit(*data, "--loss", "negbin"))

    def test_the_last_window_of_ceara_is_right_or_unidentified(self):
        if not BULLETINS.is_dir():
            self.skipTest("the public bulletins are not here")
        self.fit(BULLETINS / "wcota-states.csv", "--where", "state=CE", "--observe", "cases",
                 "--weekly", "--disease", "covid", "--population", 9187103)
        last = self.rows("out/fitted.csv")[-1]
        self.assertTrue(float(last["fitted"]) > float(last["observed"]) / 5
                        or self.r0()[-1]["status"] == "unidentified")

    def test_a_wave_that_ran_out_of_susceptibles_unseen_is_pointed_out(self):
        """R0 is 1.6 throughout, and one case in twenty is reported."""
        noise = random.Random(1)
        susceptible, infectious, counts = 1e6, 300.0, [0.0] * 30
        for step in range(700 * len(counts)):
            infections = 1.6 / 700 * susceptible * infectious / 1e6
            susceptible -= infections
            infectious += infections - infectious / 700
            counts[step // 700] += infections / 20
        data = self.weekly(count * noise.gauss(1, 0.08) for count in counts), "--population", "1e6"
        self.assertRegex(self.fit(*data), r"if [45][.\d]*% of the cases .* R0 is 1\.(59|6)")
        self.assertNotIn("One window explains", self.fit(*data, "--set", "reporting=1"))

    def test_a_wave_that_was_cut_short_is_not_put_down_to_immunity(self):
        noise = random.Random(1)
        counts = [5000 * math.exp(0.5 * (week - 10) if week < 10 else 0.15 * (10 - week))
                  for week in range(30)]
        data = self.weekly(count * noise.gauss(1, 0.08) for count in counts)
        self.assertNotIn("One window explains", self.fit(data, "--population", "1e6"))
        self.assertGreater(len(self.r0()), 1)
