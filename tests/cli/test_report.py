"""The week's report, the brief summaries, and what compares places and years."""
import csv
import datetime
import html
import io
import json
import math
import random
import re
import shutil
import statistics

from harness import BULLETINS, DATASETS, ROOT, CommandTest, needs_program, needs_shared

QUICK = ["--plots", "none", "--threads", "1"]
REGIONS = [ROOT / "examples" / "regions.csv", "--by", "region"]
SINAN = [ROOT / "examples" / "sinan-dengue.csv", "--weekly"]
BRAZIL = DATASETS / "brazil-covid19-weekly.csv"
MARKUP = ["</td><script>document.title='run'</script>",
          "\"'><img src=x onerror=\"document.title='run'\">", "São Paulo"]


def as_csv(header, rows):
    text = io.StringIO()
    csv.writer(text).writerows([header, *rows])
    return text.getvalue()


def dates(first, count, days=7):
    start = datetime.date.fromisoformat(first)
    return [start + datetime.timedelta(days * i) for i in range(count)]


def epidemiological_week(saturday):
    wednesday = saturday - datetime.timedelta(3)
    return wednesday.year, (wednesday.timetuple().tm_yday + 6) // 7


def towns(names, weeks=12):
    return as_csv(["town", "date", "cases", "population"], [
        [name, date, round(200 * math.exp(0.05 * (index % 5 - 1) * week)), 10 ** 6 * (index + 1)]
        for index, name in enumerate(names)
        for week, date in enumerate(dates("2024-01-06", weeks))])


class ReportTest(CommandTest):
    def report(self, *arguments):
        return " ".join(self.epifit("report", *arguments, *QUICK).stdout.split())

    def week(self):
        return self.rows("epifit-out/week.csv")[0]


class Figures(ReportTest):
    def test_daily_rows_give_the_last_whole_week(self):
        days = dates("2024-01-03", 62, 1)  # from a Wednesday to a Monday
        rows = [[day, 10 + i, i % 3] for i, day in enumerate(days)]
        text = self.report(self.write("a.csv", as_csv(["date", "new_cases", "new_deaths"], rows)),
                           "--population", "2e5")
        cases, deaths = (sum(row[k] for row in rows[53:60]) for k in (1, 2))
        before = sum(row[1] for row in rows[25:53]) / 4
        week = self.week()
        self.assertEqual([week[key] for key in ["date", "year", "week", "count", "deaths"]],
                         ["2024-03-02", "2024", "9", str(cases), str(deaths)])
        self.assertAlmostEqual(float(week["per_100k"]), cases / 2)
        self.assertAlmostEqual(float(week["change_percent"]), 100 * (cases / before - 1), 6)
        self.assertIn("Epidemiological week 9 of 2024 Growing as of 2024-03-04", text)
        self.assertIn(f"From 2024-02-25 to 2024-03-02 - Cases: {cases} - Deaths: {deaths}", text)

    def test_weeks_with_no_weekend_are_whole_and_a_week_by_chance_is_not_the_latest(self):
        rows = [[day, 10, 1] for day in dates("2024-01-01", 40, 1) if day.weekday() < 5]
        self.report(self.write("a.csv", as_csv(["date", "new_cases", "new_deaths"], rows)))
        self.assertEqual([self.week()[key] for key in ["date", "count", "deaths"]],
                         ["2024-02-10", "50", "5"])
        days = [*dates("2024-01-06", 2), *dates("2024-01-22", 6, 9)]
        rows = [[day, 100 * (i + 1)] for i, day in enumerate(days)]
        self.report(self.write("b.csv", as_csv(["date", "total_cases"], rows)))
        self.assertEqual([self.week()[key] for key in ["date", "days", "week"]],
                         ["2024-03-07", "9", ""])

    def test_an_outage_and_its_backlog_give_no_change(self):
        counts = [500, 520, 480, 510, 490, 505, 515, 495, 0, 0, 1500]
        for weeks in [8, 10, 11]:
            rows = zip(dates("2024-04-06", weeks), counts)
            text = self.report(self.write("a.csv", as_csv(["date", "new_cases"], rows)))
            self.assertEqual("no change is given" in text, weeks > 8)
            self.assertEqual(self.week()["change_percent"] == "", weeks > 8)

    def test_late_reports_do_not_pass_for_a_fall(self):
        self.assertIn("once late reports are in", self.report(*SINAN))
        week = self.week()
        median, = [row["value"] for row in self.rows("epifit-out/nowcast.csv")
                   if (row["horizon"], row["output_type_id"]) == ("0", "0.5")]
        self.assertEqual(week["expected"], median)
        self.assertLess(float(week["count"]), float(week["mean_before"]))
        self.assertGreater(float(week["change_percent"]), 0)

    def test_the_channel_has_the_quartiles_of_at_most_ten_earlier_years(self):
        chance = random.Random(1)
        counts = {day: chance.randrange(50, 500) for day in dates("2007-01-06", 731)}
        file = self.write("a.csv", as_csv(["date", "cases"], counts.items()))
        by_week = {epidemiological_week(day): count for day, count in counts.items()}
        for last, year, number in [("2021-01-02", 2020, 53), ("2009-03-07", 2009, 9)]:
            with self.subTest(last):
                self.report(file, "--to", last, "--windows", "1")
                earlier = [by_week.get((other, number), by_week[other, 52])
                           for other in range(max(year - 10, 2007), year)]
                week = self.week()
                self.assertEqual((int(week["year"]), int(week["week"])), (year, number))
                self.assertEqual(
                    [float(week[f"channel_{key}"]) for key in ["lower", "median", "upper"]],
                    statistics.quantiles(earlier, method="inclusive"))
                self.assertIn("years.gp", self.files("epifit-out"))
        self.assertIn("Endemic channel: it takes", self.report(file, "--to", "2008-06-07"))
        self.assertNotIn("years.gp", self.files("epifit-out"))

    def test_the_total_leaves_out_a_region_that_is_behind(self):
        rows = [[name, day, 100] for name, weeks in [("A", 9), ("B", 9), ("C", 8)]
                for day in dates("2024-01-06", weeks)]
        text = self.report(self.write("a.csv", as_csv(["town", "date", "new_cases"], rows)),
                           "--by", "town")
        self.assertIn("2024-03-02, in 2 regions together - Cases: 200", text)
        self.assertRegex(text, r" C .* 2024-02-24")


class Parts(ReportTest):
    def test_each_part_is_that_of_its_own_command(self):
        self.report(*SINAN, "--population", "1e6")
        whole = self.files("epifit-out")
        for command, name in [("rt", "rt.csv"), ("nowcast", "nowcast.csv"),
                              ("forecast", "forecast.csv"), ("fit", "parameters.csv")]:
            self.epifit(command, *SINAN, "--population", "1e6", *QUICK, "--out", command)
            self.assertEqual(whole[name], self.files(command)[name], name)
        self.assertIn("<h1>Forecast</h1>", self.read("forecast/forecast.html"))

    def test_what_the_data_cannot_support_is_left_out_with_a_reason(self):
        text = self.report(self.write("a.csv", "date,new_cases\n2024-01-06,5\n2024-01-13,8\n"))
        self.assertIn("Cases: 8", text)
        page = self.read("epifit-out/report.html")
        for part in ["Incidence", "Rt", "Nowcast", "Forecast", "Windows", "Endemic channel"]:
            self.assertIn(f"<li>{part}: ", page)

    def test_deaths_alone_are_forecast_and_said_to_lag(self):
        rows = zip(dates("2024-04-06", 14), range(20, 90, 5))
        file = self.write("a.csv", as_csv(["date", "new_deaths"], rows))
        text = self.report(file)
        self.assertIn("Deaths per week, forecast for", text)
        self.assertIn("transmission of weeks before", text)
        self.assertIn("earlier 'report' there", self.epifit("rt", file, *QUICK).stderr)

    def test_a_wrong_option_is_still_refused(self):
        self.refused("report", BRAZIL, "--set", "gama=1", status=2, saying="gamma")

    def test_shards_give_the_bytes_of_one_run(self):
        too_short_to_forecast = [self.write("short.csv", towns("ab", weeks=4)), "--by", "town"]
        for number, run in enumerate([REGIONS, SINAN, [*SINAN, "--by", "ID_MN_RESI"],
                                      too_short_to_forecast]):
            whole = self.epifit("report", *run, *QUICK, "--out", f"whole{number}").stdout
            for shard in ["1/2", "2/2"]:
                self.epifit("report", *run, *QUICK, "--shard", shard, "--out", f"parts{number}")
            merged = self.epifit("merge", f"parts{number}", "--out", f"merged{number}").stdout
            self.assertEqual(merged, whole)
            self.assert_same_files(self.files(f"merged{number}"), self.files(f"whole{number}"))

    @needs_shared
    def test_published_files_need_two_options_at_most(self):
        for name, *options in [["wcota-states.csv", "--where", "state=BA", "--weekly"],
                               ["infodengue-fortaleza.csv"],
                               ["tabnet-dengue-sc-2023.csv", "--sum"]]:
            self.assertIn("Semana epidemiológica",
                          self.report(BULLETINS / name, "--lang", "pt", *options))


class Brief(CommandTest):
    def fit(self, *options):
        return self.epifit("fit", BRAZIL, "--population", "2e8", *QUICK, *options).stdout

    def test_ten_windows_take_at_most_forty_lines(self):
        edges = ",".join(str(day) for day in dates("2020-04-15", 9, 49))
        for options in [[], ["--lang", "pt"], ["--observe", "cases"], ["--model", "seihr"],
                        ["--model", "seihr", "--lang", "pt"]]:
            with self.subTest(options):
                text = self.fit("--windows", edges, *options)
                self.assertRegex(text, r"\n +10  ")
                self.assertLessEqual(len(text.splitlines()), 40, text)

    def test_verbose_changes_no_file(self):
        options = ["--windows", "1", "--observe", "cases"]
        brief = self.fit(*options, "--out", "brief")
        self.assertIn("infectious for 7 days", " ".join(brief.split()))
        self.assertNotIn("Goodness of fit", brief)
        self.assertIn("Goodness of fit", self.fit(*options, "--verbose", "--out", "verbose"))
        self.assert_same_files(self.files("brief"), self.files("verbose"))

    def test_parameters_come_with_their_meaning(self):
        text = self.fit("--model", "seihr", "--windows", "1", "--verbose")
        self.assertIn("fatality: share of hospital stays that ends in death", text)
        self.assertRegex(text, r"\ndelta_H .* 1 / stay in hospital\n")
        self.assertIn("p: intervention index", text)

    def test_a_window_with_no_clear_trend_has_no_doubling_time(self):
        rows = zip(dates("2024-01-06", 12), [50, 58, 44, 52, 61, 47, 55, 49, 60, 46, 57, 54])
        text = self.epifit("fit", self.write("a.csv", as_csv(["date", "cases"], rows)),
                           "--population", "1e9", "--windows", "1", *QUICK).stdout
        self.assertRegex(text, r"\n +1  .* no clear trend\n")


class Places(CommandTest):
    def test_curves_are_overlaid_for_a_few_and_a_heat_map_for_many(self):
        for command, page in [("rt", "rt"), ("fit", "report"), ("report", "report")]:
            for count, style in [(3, "with lines"), (9, "with boxxyerror")]:
                file = self.write("a.csv", towns([f"Town {i}" for i in range(count)]))
                self.epifit(command, file, "--by", "town", *QUICK)
                script = self.read("epifit-out/curves.gp")
                for text in [style, "Cases per week, per 100,000", f"Town {count - 1}"]:
                    self.assertIn(text, script)
                self.assertEqual(self.read(f"epifit-out/{page}.html").count("<polyline"), count)

    def test_compare_by_region_is_each_region_alone(self):
        options = ["--model", "sir,seir", "--windows", "1", *QUICK]
        rows = self.table("compare", *REGIONS, *options)
        name = rows[0]["region"]
        alone = self.table("compare", REGIONS[0], "--where", f"region={name}", *options)
        self.assertEqual(len({row["region"] for row in rows}), 6)
        self.assertEqual(rows[:2], [{**row, "region": name} for row in alone])

    def test_a_region_that_cannot_be_compared_keeps_its_row(self):
        file = self.write("a.csv", towns(["A"]) + "B,2024-01-06,3,1000\n")
        rows = self.table("compare", file, "--by", "town", *QUICK)
        self.assertEqual((rows[-1]["region"], rows[-1]["status"]), ("B", "skipped"))

    def test_indicators_write_files_only_when_asked(self):
        run = ["indicators", BRAZIL, "--population", "2e8", "--format", "csv"]
        table = self.epifit(*run).stdout
        self.assertEqual(self.files("."), {})
        self.epifit(*run, "--plots", "none")
        self.assertEqual(self.read("epifit-out/indicators.csv"), table)
        self.assertIn("Case fatality", self.read("epifit-out/indicators.gp"))


@needs_program("gnuplot")
class Page(CommandTest):
    READER = """<script>addEventListener('load', () => { document.title = JSON.stringify({
        title: document.title,
        names: [...document.querySelectorAll('tbody')[0].rows].map(row => row.cells[1].textContent),
        broken: [...document.images].filter(image => !image.naturalWidth).length,
        pictures: document.images.length,
        overflow: document.documentElement.scrollWidth > innerWidth}) })</script>"""

    def chromium(self, page, *options):
        return self.execute(
            "chromium", "--headless", "--disable-gpu", "--no-sandbox", "--disable-quic",
            "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", f"--user-data-dir={self.folder}/browser", *options,
            (self.folder / page).as_uri()).stdout

    @needs_program("chromium")
    def test_names_with_markup_stay_text(self):
        self.epifit("report", self.write("a.csv", towns(MARKUP)), "--by", "town")
        page = self.read("epifit-out/report.html")
        self.assertNotRegex(page, r'(src|srcset|href)="(?!data:)')
        dom = self.chromium(self.write("alone.html", page + self.READER), "--dump-dom",
                            "--window-size=500,800")
        self.assertEqual(json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1])),
                         {"title": "Epidemiological week 12 of 2024", "names": MARKUP[::-1],
                          "broken": 0, "pictures": 4, "overflow": False})

    def test_the_page_of_645_towns_is_small_and_prints_on_two_sheets(self):
        file = self.write("a.csv", towns([f"Town {i}" for i in range(645)], 26))
        self.epifit("report", file, "--by", "town", "--windows", "1", "--intervals", "none")
        page = self.read("epifit-out/report.html")
        self.assertEqual(page.count("<polyline"), 645)
        self.assertLess(len(page.encode()), 5e6)
        if not shutil.which("chromium"):
            self.skipTest("chromium is not installed")
        self.chromium("epifit-out/report.html", "--print-to-pdf=page.pdf")
        self.assertEqual(len(re.findall(rb"/Type /Page\b", self.files(".")["page.pdf"])), 2)
