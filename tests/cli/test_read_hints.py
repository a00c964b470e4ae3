"""Every option that a hint of the loader names leads to a command that works."""
import re
from itertools import accumulate

from harness import EPIFIT, ROOT
from reading import ReadingTest, dated, days, workbook, zipped

LOADER = ROOT / "src" / "loader"
TABLE = [["date", "cases"], ["2021-01-13", 4]]
RISING = [n * n for n in range(1, 41)]
WAVES = [5, 9, 2, 8, 1, 7, 3, 6]
PLACES = "state,date,cases\nBA,2021-01-13,4\nSE,2021-01-13,2\n"
TWO_DATES = dated("dt_notific,dt_diagnostico,new_cases", "2021-01-13", days("2021-01-11", 2),
                  [1, 1])
TOTALLED = "uf,city,date,cases\nBA,A,2021-01-13,900\nBA,B,2021-01-13,1300\nBA,C,2021-01-13,2200\n"
CLASH = "date,k,cases\n2021-01-13,1.5,1\n2021-01-13,2.5,0\n"
MISDATED = "date,when,new_cases\n2021-01-13,2021-01-13,4\n{},2021-01-14,2\n"
RELEASED = "date,sent,sex,new_cases\n2021-01-13,2021-01-14,F,4\n2021-01-13,2021-01-14,M,2\n"
RECORDS = "DT_SIN_PRI,DT_DIGITA,CS_SEXO\n" + "".join(
    f"{onset},{entry},F\n" for onset, entry in zip(days("2021-01-03", 40), days("2021-01-04", 40)))


def daily(header, *columns, step=1):
    return dated("date," + header, "2021-01-03", *columns, step=step)


def across(values):
    return f"city,{','.join(days('2021-01-03', len(values)))}\nUna,{','.join(map(str, values))}\n"


# A message, a file and the options that give it, and then each way that it offers to go on.
HINTS = [
    ("other_series", daily("new_cases,new_deaths", [4, 6], [1, -1]), "", "--observe deaths"),
    ("backlog_spike", daily("new_cases", [99, 110] * 10 + [900] + [99, 110] * 10), "",
     "--exclude 2021-01-23"),
    ("weekly_in_daily", daily("new_cases", [0, 0, 0, 0, 0, 0, 700] * 6), "", "--weekly"),
    ("wrong_encoding", b"date,cases,S\xe3o\n2021-01-13,4,1\n", "--encoding ASCII",
     "--encoding latin1"),
    ("no_sheet", workbook({"A": TABLE}), "--sheet B", "--sheet A"),
    ("no_rows.sheet", workbook({"A": [["x"]], "B": TABLE}), "--sheet A", "--sheet B"),
    ("try_another_sheet", workbook({"A": [["x", "y"], [1, 2]], "B": TABLE}), "", "--sheet B"),
    ("other_sheets", workbook({"A": TABLE, "B": TABLE}), "", "--sheet B"),
    ("try_one_file", zipped({"a.csv": "", "b.csv": daily("cases", [4])}), "", "--sheet b.csv"),
    ("ambiguous_column", daily("x,x", [4], [2]), "--observe cases=x", "--observe cases=3"),
    ("invalid_time_step", "t,cases\n1,4\n", "--time-unit 1e9", "--time-unit 10000"),
    ("index_as_days", "t,new_cases\n1,4\n2,2\n", "", "--time-unit week"),
    ("one_row_per_date", daily("x", RISING), "--line-list", "--observe cases=x"),
    ("population_shared", PLACES, "--by state --population 900", "--by state"),
    ("no_time_column", "k,new_cases\n1,4\n2,2\n", "", "--time k"),
    ("ambiguous_time", TWO_DATES, "", "--time dt_notific", "--time dt_notific --line-list"),
    ("ambiguous_time.line_list", TWO_DATES, "--line-list", "--line-list --time dt_notific"),
    ("rival_columns", daily("cases,deaths,obitos", [4], [1], [2]), "", "--observe deaths=obitos"),
    ("ambiguous_series", daily("cases,casos", [4], [2]), "", "--observe cases=casos"),
    ("ambiguous_series.level", daily("active,ativos", [4], [2]), "--observe active",
     "--observe active=ativos"),
    ("observed_time", daily("x", [4]), "--observe cases=date", "--observe cases=x"),
    ("unread_cases", daily("infected,deaths", [4], [1]), "", "--observe cases=infected"),
    ("no_series_column.no_numbers", daily("sex", "FM"), "", "--line-list"),
    ("no_series_column.one", daily("x", [4]), "", "--observe active=x"),
    ("no_series_column", daily("BA,AL", [4], [2]), "", "--observe cases=BA", "--by region",
     "--where region=AL", "--line-list"),
    ("not_a_line_list", across([4, 2]), "--line-list", ""),
    ("not_a_line_list.counts", PLACES, "--line-list", "--sum"),
    ("passed_over.series", daily("cases,suspected_cases", [4], [9]), "",
     "--observe cases=suspected_cases"),
    ("passed_over.dates", TWO_DATES.replace("dt_notific", "date"), "", "--time dt_diagnostico"),
    ("passed_over.places", daily("ID_MUNICIP", [292740, 280030]), "--line-list",
     "--line-list --by ID_MUNICIP"),
    ("series_has_no_column", across([4, 2]), "--observe deaths=Una",
     "--observe deaths --where city=Una"),
    ("not_a_time", MISDATED.format("2021-01-1B"), "", "--time when"),
    ("not_a_time.parts", "ano,semana,k,new_cases\n2021,1,1,4\n2021,2b,2,2\n", "", "--time k"),
    ("mixed_times", MISDATED.format("2021-W02"), "", "--time when"),
    ("repeated_time", CLASH, "", "--where k=1.5", "--time k", "--sum", "--line-list"),
    ("mixed_rows", PLACES, "", "--where state=BA", "--by state", "--sum"),
    ("mixed_rows.by", TOTALLED, "--by uf", "--by uf,city", "--by uf --where city=A"),
    ("sum_of_totals", TOTALLED, "--sum", "--sum --where city=C", "--sum --where city!=C"),
    ("sum_of_totals.by", TOTALLED, "--sum --by uf", "--sum --by uf --where city!=C"),
    ("by_person", daily("nome,uf", [f"Pessoa {n}" for n in range(30)], ["BA"] * 30),
     "--line-list --by nome", "--line-list --by uf"),
    ("every_row_counted", "DT_SIN_PRI,CS_SEXO,EVOLUCAO\n2024-03-13,F,2\n2024-03-13,M,1\n",
     "--observe deaths", "--observe deaths --where EVOLUCAO=2"),
    ("mixed_periods", daily("res,new_cases", ["Week", "Year"], [4, 900]), "", "--where res=Week"),
    ("month_start", "month,cases\n2021-01-01,4\n2021-02-01,2\n", "", "--time-unit day"),
    ("decimal_years", "t,cases\n1950.02,4\n1950.04,2\n", "", "--time-unit day"),
    ("stray_rows", "date\n1961-05-08\n" + "2021-03-01\n" * 5, "--line-list",
     "--line-list --from 1961-01-01 --to 2022-01-01"),
    ("week_system_assumed.iso", "week,cases\n2021-02,4\n", "", "--week-system epi"),
    ("week_system_assumed.epi", "week,cases\n202102,4\n", "", "--week-system iso"),
    ("try_week_system", "SE,cases\n201553,4\n", "", "--week-system iso"),
    ("no_such_date.given_order", "date,cases\n13/01/2021,4\n", "--date-order mdy",
     "--date-order dmy"),
    ("no_year.weeks", "week,cases\n51,4\n52,2\n1,3\n", "", "--year 2021"),
    ("serial_dates", "date,cases\n44267,4\n44268,2\n", "", "--time-unit day"),
    ("months_assumed", "period,cases\n2021-01,4\n2021-02,2\n", "", "--time-unit week"),
    ("ambiguous_date_order", "date,cases\n01/02/2021,4\n", "", "--date-order dmy"),
    ("no_year", "month,cases\n1,4\n2,2\n", "", "--year 2021"),
    ("no_year.turning", "Ano: 2021\nmes,casos\nDez,4\nJan,2\n", "", "--year 2021"),
    ("no_year.several", "Ano: 2020-2021\nmes,casos\nJan,4\nFev,2\n", "", "--year 2021"),
    ("year_from_title", "Ano: 2021\nmes,casos\nJan,4\nFev,2\n", "", "--year 2020"),
    ("not_a_number.cell", daily("cases,deaths", [4, 2], [1, "few"]), "", "--observe cases"),
    ("check_decimal_mark", daily("cases", [1.5]), "--decimal-mark comma", "--decimal-mark point"),
    ("ambiguous_separator", daily("new_cases", [1.234]), "", "--decimal-mark point",
     "--decimal-mark comma"),
    ("ambiguous_separator.converted", daily("new_cases", [900, 1.234, 1.23, 1.456]), "",
     "--decimal-mark point"),
    ("thousands_assumed", daily("new_cases", [900, 1.234]), "", "--decimal-mark point"),
    ("not_whole", daily("new_cases", [0.5]), "", "--population 100000"),
    ("publishers_nowcast", daily("casos,casos_est", [4], [9]), "", "--observe cases=casos"),
    ("looks_cumulative", daily("new_cases", RISING), "", "--observe cumulative_cases=new_cases"),
    ("looks_per_period", daily("cum_cases", WAVES), "", "--observe new_cases=cum_cases"),
    ("looks_cumulative.cells", across(RISING), "--observe new_cases", "--observe cumulative_cases"),
    ("looks_per_period.cells", across(WAVES), "--observe cumulative_cases", "--observe new_cases"),
    ("form_in_doubt.cumulative", daily("cases", RISING[:12]), "", "--observe new_cases"),
    ("form_in_doubt.per_period", daily("cases", RISING[:4]), "", "--observe cumulative_cases"),
    ("level_never_falls.beds", daily("internados", list(accumulate([9] * 130))), "",
     "--observe cumulative_admissions=internados"),
    ("level_is_total", daily("internados", list(accumulate([1, 9, 90] + [5] * 8)), step=7), "",
     "--observe hospitalized"),
    ("calendar.day_index", "t,cases\n1,4\n2,2\n", "", "--time-unit week"),
    ("series_assumed", daily("value", [4]), "", "--observe deaths"),
    ("rival_values", "date,series,value\n2021-01-13,cases,4\n2021-01-13,casos,2\n", "",
     "--observe cases=casos"),
    ("known_layout", daily("confirm", [4, 9]), "", "--observe cumulative_cases"),
    ("rolling_sums", daily("weekly_cases", WAVES), "", "--time-unit day"),
    ("long_periods", "start,end,new_cases\n2020-01-01,2020-12-31,90\n2021-01-03,2021-01-09,4\n", "",
     "--from 2021-01-01", "--to 2020-12-31"),
    ("cannot_make_weeks.index", "t,cases\n1,4\n2,2\n", "--weekly", "", "--time-unit week"),
    ("cannot_make_weeks", "month,cases\n2021-01,4\n", "--weekly", ""),
    ("no_rows_chosen.by", daily("uf,city,cases", ["BA"], [""], [4]), "--by city", "--by uf"),
    ("no_rows_chosen.undated", daily("x,cases", ["a"], [4]), "--time x", "--time date"),
    ("choose_indicator", "date,indicator,value\n2021-01-13,icu,4\n", "", "--observe cases=icu"),
    ("name_its_column", daily("cases,x", [4], [1]), "--observe deaths", "--observe deaths=x"),
    ("no_whole_week", daily("cases", [4, 2]), "--weekly", ""),
    ("no_whole_week.in_range", daily("new_cases", WAVES), "--weekly --to 2021-01-05",
     "--to 2021-01-05", "--weekly --from 2021-01-03 --to 2021-01-09"),
    ("only_a_baseline", daily("total_deaths", [4]), "", "--observe new_deaths"),
    ("only_a_baseline.in_range", daily("total_cases", [4, 6]), "--from 2021-01-04",
     "--from 2021-01-03 --to 2021-01-04"),
    ("repeated_release", RELEASED, "--release-date sent", "--release-date sent --where sex=F",
     "--release-date sent --by sex", "--release-date sent --sum", "--report-date sent --sum"),
    ("two_second_dates", RELEASED, "--sum --report-date sent --release-date sent",
     "--sum --report-date sent", "--sum --release-date sent"),
    ("same_dates", RELEASED, "--sum --time sent --report-date sent",
     "--sum --time date --report-date sent"),
    ("no_reports", RECORDS, "--as-of 2020-01-01", "--as-of 2021-02-01 --time DT_SIN_PRI"),
    ("late_as_of", RECORDS, "--as-of 2031-01-01", ""),
    ("no_recent_reports", RECORDS, "--as-of 2021-03-20", "--as-of 2021-02-12"),
    ("no_recent_cases",
     RECORDS + "".join(f"2021-02-11,{day},F\n" for day in days("2021-02-13", 90)), "",
     "--to 2021-02-11"),
    ("stray_reports", RECORDS + "2021-02-11,2031-02-12,F\n", "", "--as-of 2021-02-12"),
    ("undated_reports.recognised", RECORDS + "2021-02-11,,F\n", "", "--report-date none"),
    ("invalid_max_delay", RECORDS, "--max-delay 99999", "--max-delay 5"),
    ("as_of_one_date", RELEASED, "--sum --as-of 2021-01-14", "--sum --to 2021-01-14",
     "--sum --as-of 2021-01-14 --report-date sent", "--sum --as-of 2021-01-14 --release-date sent"),
    ("total_region", PLACES + "Total,2021-01-13,6\n", "--by state", "--where state=Total"),
]

# Of files that are past a limit or hold no table, of several files, and of populations.
UNTRIED = """no_table extra_cells too_many_regions too_many_indicators too_many_values
    too_many_values.series too_many_times repeated_time.other_file no_readable_region
    no_file_date no_entry_date
    population_number_or_file no_population_row no_population_row.several""".split()


def catalogue(*files):
    """{name: its hint}: an error's remedy, or the whole of a note or a phrase."""
    found = re.findall(r"(?m)^(\w+) ([\w.]+)\(.*\)\n((?:    .*\n)+)",
                       "".join(file.read_text() for file in files))
    return {
        name: " ".join((text.partition("    > ")[2] if "    > " in text else text).split())
        for _, name, text in found
    }


class Hints(ReadingTest):
    def test_each_hint_works(self):
        hints = catalogue(*LOADER.rglob("messages.txt"))
        for name, content, options, *remedies in HINTS:
            with self.subTest(name):
                path = self.write("input", content)
                said = " ".join(self.stderr_of(path, options).split())
                self.assertIn(max(re.split(r"\{\d\}", hints[name].replace("`", "")), key=len), said)
                for option in re.findall(r"`(--[\w-]+)", hints[name]):
                    self.assertIn(option, " ".join([options, *remedies]).split())
                for remedy in remedies:
                    self.assertTrue(self.load(content, *remedy.split()))

    def stderr_of(self, path, options):
        return self.execute("sh", "-c", '"$@"; true', "sh", EPIFIT, "read", path,
                            *options.split()).stderr

    def test_no_hint_is_left_out(self):
        hints = catalogue(LOADER / "messages.txt")
        named = {name for name, hint in hints.items() if "`--" in hint}
        self.assertEqual(named - {hint[0] for hint in HINTS} - set(UNTRIED), set())
