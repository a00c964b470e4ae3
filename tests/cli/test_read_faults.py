"""Tables that invite a misreading. Each test has a file of tests/faults/ and others of its kind."""
import random
from itertools import accumulate

from harness import ROOT
from reading import ReadingTest, dated, days


def fault(name):
    return (ROOT / "tests" / "faults" / name).read_bytes()


def weeks(first, values):
    return dict(zip(days(first, len(values), 7), values))


def tabnet(year, columns):
    header = ";".join(f'"Semana {week:02}"' for week in columns)
    cells = ";".join(map(str, columns.values()))
    return f'Período:{year}\n"Município";{header};"Total"\n"UNA";{cells};{sum(columns.values())}\n'


def by_place(header, rows):
    return f"{header},date,new_cases\n" + "".join(
        f"{name},{day},{value}\n" for name, values in rows.items()
        for day, value in zip(days("2024-01-06", len(values), 7), values))


def towns(names, seed=1):
    draw = random.Random(seed)
    return {name: [draw.randrange(20, 400) for _ in range(8)] for name in names}


def total_of(rows, names, excess=0.0):
    return [round(sum(cells) * (1 + excess)) for cells in zip(*(rows[name] for name in names))]


class Columns(ReadingTest):
    def test_names_that_look_like_times(self):
        self.assertEqual(
            self.series(fault("fever-column.csv"), "--line-list", "--time", "DT_SIN_PRI"),
            dict(zip(days("2024-03-10", 3), [2, 1, 1])))
        for names in ("AGO,MAR,BRA", "Marco,Maio,BRA", "S1,S2,BRA", "10-19,20-29,BRA"):
            text = f"week,{names}\n1,5,7,30\n2,9,4,20\n3,2,8,25\n"
            self.assertEqual(self.values(text, "--where", "region=BRA"), [30, 20, 25], names)

    def test_a_row_of_many_dates_is_no_header(self):
        text = ("dt_sintomas,dt_obito,dt_alta\n2024-03-10,2024-03-20,2024-03-20\n2024-03-10,,\n"
                "2024-03-11,,\n")
        self.assertEqual(self.values(text, "--line-list"), [2, 1])

    def test_sergipe_is_no_week(self):
        found = self.series(fault("sergipe-column.csv"), "--year", "2024", "--where", "region=BA")
        self.assertEqual(found["2024-01-13"], 500)
        for time, cells in (("semana", "1 2 3"), ("dia", "1 2 3"), ("mes", "Jan Fev Mar")):
            text = f"{time},SE,BA\n" + "".join(
                f"{cell},{se},{ba}\n" for cell, se, ba in zip(cells.split(), (4, 9, 21), (7, 3, 5)))
            found = self.load(text, "--by", "region", "--year", "2024")
            self.assertEqual([list(values.values()) for values in found.values()],
                             [[4, 9, 21], [7, 3, 5]], time)
        sundays = dated("data,SE,BA", "2024-01-07", [14, 9, 21], [7, 3, 5], step=7)
        self.assertEqual(self.series(sundays, "--where", "region=BA"),
                         weeks("2024-01-07", [7, 3, 5]))

    def test_a_week_is_no_sergipe(self):
        text = dated("data,SE,AL,BA", "2024-01-06", [1, 2, 3], [4, 9, 2], [7, 3, 5], step=7)
        self.assertEqual(list(self.load(text, "--by", "region")), [("AL", "cases"),
                                                                   ("BA", "cases")])

    def test_row_names_without_a_header(self):
        found = self.series(fault("comment-above-header.txt"), "--observe", "active=B",
                            name="active")
        self.assertEqual(found["2001-01-24"], 30)
        self.assertEqual(self.values("new_cases\ttests\n2021-01-13\t4\t90\n2021-01-14\t2\t80\n"),
                         [4, 2])

    def test_a_comment_that_speaks_of_time(self):
        self.assertEqual(self.values("# date of report and cases\nk B\n1 5\n2 3\n", "--time", "k",
                                     "--observe", "cases=B"), [5, 3])

    def test_a_running_total_is_no_level(self):
        found = self.load(fault("admissions-as-total.csv"))
        self.assertEqual(list(found), [("", "admissions")])
        self.assertEqual(found["", "admissions"]["2021-04-24"], 430)
        self.noted("running total of admissions")
        entries = [2, 5, 14, 40, 90, 70, 45, 30, 20, 12, 8, 5]
        text = dated("data,internados", "2021-01-02", list(accumulate(entries)), step=7)
        self.assertEqual(self.values(text, name="admissions"), entries[1:])
        for beds in ([2 ** n for n in range(12)], entries):
            text = dated("data,internados", "2021-01-02", beds, step=7)
            self.assertEqual(self.values(text, name="hospitalized"), beds)

    def test_admissions_and_imported_cases(self):
        for header in ("date,new_cases,new hospital admissions,imported_cases",
                       "data,casos novos,novos internados,casos importados"):
            found = self.load(dated(header, "2021-01-13", [9, 7], [4, 1], [3, 2]))
            self.assertEqual({name: values["2021-01-14"] for (_, name), values in found.items()},
                             {"cases": 7, "admissions": 1, "imported": 2})
        self.assertEqual(self.values(dated("date,new_cases,imported", "2021-01-13", [9], ["yes"])),
                         [9])

    def test_local_and_imported_cases_add_up(self):
        for header in ("date,local,imported", "data,casos autóctones,casos importados"):
            text = dated(header, "2021-01-13", [9, 7], [3, 2])
            self.assertEqual(self.values(text), [12, 9])
            self.assertEqual(self.values(text, name="imported"), [3, 2])

    def test_imported_cases_fail_no_fit(self):
        self.epifit("fit", self.write("input", fault("imported-cases.csv")), "--population", "1e6",
                    "--observe", "cases,imported", "--plots", "none", "--threads", "1",
                    "--out", "out")
        self.assertEqual({row["series"] for row in self.rows("out/fitted.csv")}, {"cases"})

    def test_the_publishers_nowcast(self):
        self.assertEqual(self.values(fault("publishers-nowcast.csv"))[-3:], [900, 1100, 1300])
        self.noted("'casos_est'", "--observe cases=casos")
        self.assertEqual(
            self.values(fault("publishers-nowcast.csv"), "--observe", "cases=casos")[-1], 390)
        text = dated("date,cases,cases_nowcast", "2021-01-02", [9, 7, 2], ["", "", 8.5], step=7)
        self.assertEqual(self.values(text), [9, 7, 8.5])
        text = dated("date,casos,casos_est", "2021-01-02", [9, 7, 2], [9, 12, ""], step=7)
        self.assertEqual(self.values(text), [9, 12])
        self.load(dated("date,casos,casos_est", "2021-01-02", [9, 7], [9, 7]))
        self.assertNotIn("casos_est", self.notes)

    def test_columns_are_added(self):
        text = dated("data,leitos,uti,0-59,60+", "2021-01-13", [10, 12, 9], [3, "", 5], [1, 2, 3],
                     [4, 4, 1])
        self.assertEqual(
            self.series(text, "--observe", "hospitalized=leitos+uti", name="hospitalized"),
            {"2021-01-13": 13, "2021-01-15": 14})
        for columns, values in (("60+", [4, 4, 1]), ("0-59+60+", [5, 6, 4]),
                                ("60++0-59", [5, 6, 4])):
            self.assertEqual(self.values(text, "--observe", f"cases={columns}"), values)
        self.rejects(text, "--observe", "hospitalized=leitos+uit", saying="'uit'")
        long = "date,indicator,value\n2021-01-13,ward,10\n2021-01-13,icu,3\n"
        self.assertEqual(
            self.values(long, "--observe", "hospitalized=ward+icu", name="hospitalized"), [13])

    def test_a_region_given_as_a_number(self):
        self.rejects("date,xyz,cases\n2021-01-13,29,4\n2021-01-13,28,2\n2021-01-14,29,5\n",
                     saying=["'xyz' has '29', '28'", "--by"])


class Values(ReadingTest):
    def test_codes_for_a_missing_value(self):
        self.assertEqual(min(self.values(fault("missing-code.csv"))), 4)
        self.noted("-99", "missing")
        for cells, kept in (([5, -999, 7], [5, 7]), ([5, -1, -1, -1, 7], [5, 7]),
                            ([5, -1, 7, -1], None), ([500, -99, 700], None),
                            ([50, -99, 70, -12, 60, -3], None)):
            self.assertEqual(self.values(dated("date,new_cases", "2021-01-13", cells)),
                             kept or cells)

    def test_rates(self):
        for text in (fault("rates.csv"), "data;casos novos\n2021-01-13;1,5\n2021-01-14;0,7\n"):
            self.load(text)
            self.noted("not whole", "--population 100000")
        self.load(dated("date,new_cases", "2021-01-13", ["4.0", "2.0"]))
        self.assertNotIn("not whole", self.notes)


class Totals(ReadingTest):
    def test_a_total_that_is_not_exact(self):
        self.rejects(fault("national-row.csv"), "--sum", saying=["input:5", "total of others"])
        rows = towns("ABCDE")
        rows["Chile"] = total_of(rows, "ABCDE", 0.015)
        self.rejects(by_place("state", rows), "--sum", saying="total of others")
        rows["Brasil"] = [n * 2 for n in rows.pop("Chile")]
        self.load(by_place("uf", rows), "--sum")
        self.noted("'Brasil' was added too")

    def test_totals_on_several_levels(self):
        rows = towns("ABCDEF")
        upper = {"North": total_of(rows, "ACE"), "South": total_of(rows, "BDF")}
        nested = {name: {**rows, **upper}[name] for name in ["North", *"ACE", "South", *"BDF"]}
        self.rejects(by_place("place", nested), "--sum", saying="total of others")
        mixed = dict(sorted({**rows, **upper, "Country": total_of(rows, rows, 0.001)}.items()))
        self.rejects(by_place("place", mixed), "--sum", saying="total of others")

    def test_parts_that_only_look_like_totals(self):
        women = towns("F")["F"]
        sexes = {"M": [n * 20 + 30 for n in women], "F": [n * 20 for n in women], "U": [3] * 8}
        for rows in (sexes, *(towns([f"T{n}" for n in range(size)], size) for size in (3, 4, 90))):
            self.assertEqual(self.values(by_place("group", rows), "--sum"), total_of(rows, rows))

    def test_a_health_region_among_towns(self):
        rows = towns(["Una", "Ipu", "Exu", "Jau", "Itu"])
        summed = {"Litoral": total_of(rows, ["Una", "Ipu", "Exu"]), **rows}
        coded = towns(["29001 Ilhéus", "291360 Ilhéus", "293250 Una", "291480 Itabuna"])
        for name, places in (("Litoral", summed), ("29001 Ilhéus", coded),
                             ("Região de Ilhéus", towns(["Região de Ilhéus", "Una", "Registro"]))):
            self.load(by_place("municipio", places), "--by", "municipio")
            self.noted(f"{name}: This region is made of others")
            self.assertEqual(self.notes.count("made of others"), 1)

    def test_a_health_region_is_not_ranked(self):
        rows = towns(["Regional Sul", "Una", "Ipu"])
        self.epifit("fit", self.write("input", by_place("municipio", rows)), "--by", "municipio",
                    "--population", "1e6", "--plots", "none", "--threads", "1", "--out", "out")
        self.assertEqual({row["region"] for row in self.rows("out/fitted.csv")}, set(rows))
        self.assertEqual({row["region"] for row in self.rows("out/ranking.csv") if row["rank"]},
                         {"Una", "Ipu"})


class Periods(ReadingTest):
    def test_a_row_covers_its_own_dates(self):
        self.assertEqual(self.values(fault("year-among-weeks.csv"))[-1], 9000000)
        self.noted("far longer", "2024-01-01 to 2024-12-31")
        self.assertEqual(self.values(fault("year-among-weeks.csv"), "--weekly")[-1], 29000)
        for header, form in (("inicio;fim", "{};{}"), ("período", "{} a {}")):
            text = f"{header};casos novos\n" + "".join(
                f"{form.format(first, last)};{value}\n"
                for first, last, value in (("01/01/2022", "31/12/2022", 900),
                                           ("18/12/2022", "24/12/2022", 8),
                                           ("25/12/2022", "31/12/2022", 5),
                                           ("01/01/2023", "07/01/2023", 7)))
            self.assertEqual(self.series(text), weeks("2022-12-24", [8, 5, 7]))

    def test_tabnets_week_of_the_year_before(self):
        self.assertEqual(self.series(fault("tabnet-mid-year.csv"), "--where", "municipio=Abaira"),
                         weeks("2022-12-31", [2, 10, 20, 40, 80]))
        self.assertEqual(self.series(tabnet(2021, {1: 5, 2: 9, 3: 7, 53: 2})),
                         weeks("2021-01-02", [2, 5, 9, 7]))
        sparse = self.series(tabnet(2023, {1: 5, 9: 1, 30: 2, 52: 3}))
        self.assertEqual(sparse["2023-12-30"], 3)

    def test_a_week_under_the_calendar_year(self):
        self.assertEqual(self.series(fault("week-53-in-january.csv")),
                         weeks("1992-12-19", [40, 35, 33, 30, 25]))
        self.noted("between the rows")
        for rows in (["2019,52,8", "2019,1,5", "2020,2,7"], ["2020,2,7", "2019,1,5", "2019,52,8"]):
            self.assertEqual(self.series("\n".join(["ano,semana,casos novos", *rows])),
                             weeks("2019-12-28", [8, 5, 7]))
        iso = "year,week,new_cases\n1998,52,8\n1999,53,5\n1999,1,7\n"
        self.assertEqual(self.series(iso), weeks("1998-12-27", [8, 5, 7]))

    def test_fixed_reporting_days(self):
        self.assertEqual(self.values(fault("three-reports-a-week.csv"), "--weekly"), [70] * 4)
        for counts in ({1: 50, 3: 20}, {0: 30, 1: 10, 2: 10, 3: 10, 4: 10}):  # by days from Monday
            text = "date,new_cases\n" + "".join(
                f"{day},{counts[n % 7]}\n" for n, day in enumerate(days("2021-01-04", 21))
                if n % 7 in counts)
            self.assertEqual(self.values(text, "--weekly"), [70] * 3)
        self.load(text.replace(",30", ",10"))
        self.noted("No count of cases covers 2021-01-09 to 2021-01-10")
        self.assertEqual(self.values(text.replace(",30", ",10"), "--weekly"), [50] * 3)
        self.noted("Each week is the sum of the days listed")

    def test_rolling_sums(self):
        self.assertEqual(self.series(fault("rolling-sums.csv"), "--weekly"),
                         weeks("2021-01-09", [70, 70]))
        for header in ("data,casos últimos 7 dias", "week_ending,new_cases"):
            self.assertEqual(self.series(dated(header, "2021-01-03", range(70, 80))),
                             weeks("2021-01-05", [72, 79]))
        both = dated("date,weekly_cases,new_cases", "2021-01-03", [70, 71], [10, 11])
        self.assertEqual(self.values(both), [10, 11])
        padded = dated("date,weekly_cases", "2021-01-03", [0, 0, 0, 70, 0, 0, 0] * 3)
        self.assertEqual(self.values(padded, "--weekly"), [70] * 3)

    def test_periods_dated_by_their_first_day(self):
        self.assertEqual(self.series(fault("months-dated-on-the-1st.csv"))["2021-01-31"], 310)
        for header, firsts, lasts in (
            ("date,new_cases", "2019-01-01 2020-01-01 2021-01-01", "2019-12-31 2021-12-31"),
            ("date,new_cases", "2021-01-01 2021-04-01 2021-07-01", "2021-03-31 2021-09-30"),
            ("mês,casos novos", "2021-01-15 2021-02-15 2021-03-15", "2021-01-31 2021-03-31"),
            ("start_date,new_cases", "2021-01-03 2021-01-17 2021-01-31", "2021-01-16 2021-02-13"),
            ("inicio,new_cases", "2021-01-03 2021-01-06 2021-01-16 2021-01-21",
             "2021-01-05 2021-01-20"),
            ("date,active", "2021-01-01 2021-02-01 2021-03-01", "2021-01-01 2021-03-01"),
        ):
            found, = self.load(header + "".join(f"\n{day},5" for day in firsts.split())).values()
            self.assertEqual(list(found)[::2], lasts.split())

    def test_years_with_a_fraction(self):
        self.assertEqual(self.series(fault("decimal-years.csv"), "--where", "region=Southtown"),
                         weeks("1950-01-07", [82, 98, 118, 90, 104]))
        self.assertEqual(list(self.series("year,new_cases\n1950,4\n1950.083,9\n1950.167,2\n")),
                         ["1950-01-31", "1950-02-28", "1950-03-31"])

    def test_steps_of_any_length(self):
        self.load(fault("biweeks.csv"))
        self.noted("steps of 14 days")
        self.assertEqual(list(self.series("year,biweek,cases\n1950,25,4\n1950,26,9\n1951,1,3\n")),
                         ["1950-12-16", "1950-12-31", "1951-01-14"])
        for unit, length in (("biweek", "14"), ("10", "10"), ("month", "30.4375"),
                             ("year", "365.25")):
            self.assertEqual(self.series("t,new_cases\n1,4\n2,9\n", "--time-unit", unit),
                             {"1": 4, "2": 9})
            self.noted(f"steps of {length} days")
        self.rejects(fault("biweeks.csv"), "--time-unit", "0", saying="number of days", status=2)


class LineLists(ReadingTest):
    def test_counts_are_no_cases(self):
        self.rejects(fault("counts-as-line-list.csv"), "--line-list", saying="--sum")
        for name in ("n", "quantidade", "total"):
            self.rejects(f"data,sexo,{name}\n2021-01-13,F,4\n2021-01-13,M,2\n2021-01-14,F,7\n",
                         "--line-list", saying="--sum")
        for name, cells in (("case", [11, 15]), ("n", [1, 2]), ("cases", [1, 1]),
                            ("obito", [2, 9])):
            self.assertEqual(self.values(dated(f"date,{name}", "2021-01-13", cells), "--line-list"),
                             [1, 1])

    def test_onset_comes_first(self):
        self.assertEqual(self.series(fault("onset-date.csv"), "--line-list"),
                         dict(zip(days("2024-03-10", 3), [2, 1, 1])))
        self.noted("'DT_SIN_PRI', the onset", "the dates in 'DT_NOTIFIC' and 'DT_ENCERRA'")
        for header in ("date,date_of_onset", "dataNotificacao,dataInicioSintomas",
                       "DT_DIGITA,DT_NOTIFIC", "data_nascimento,quando"):
            found = self.series(f"{header}\n2024-03-15,2024-03-10\n", "--line-list")
            self.assertEqual([day for day in found if found[day]], ["2024-03-10"], header)

    def test_an_export_needs_no_option(self):
        text = ("DT_NOTIFIC;DT_SIN_PRI;SG_UF;DT_INTERNA;DT_OBITO\n"
                "15/03/2024;13/03/2024;29;;\n16/03/2024;13/03/2024;28;17/03/2024;19/03/2024\n")
        self.assertEqual(self.series(text), {"2024-03-13": 2})
        self.noted("SINAN", "the places in 'SG_UF'")
        for name, day in (("deaths", "2024-03-19"), ("admissions", "2024-03-17")):
            self.assertEqual(self.series(text, "--observe", name, name=name), {day: 1})
        tabulated = "DT_SIN_PRI,SG_UF,CS_SEXO,{}\n2024-03-13,29,F,12\n"
        self.assertEqual(self.values(tabulated.format("casos")), [12])
        self.rejects(tabulated.format("x"), saying="--observe")

    def test_stray_dates(self):
        self.assertEqual(self.series(fault("birth-dates-as-onset.csv"), "--line-list"),
                         dict(zip(days("2021-03-01", 3), [2, 1, 1])))
        self.noted("set aside", "1961-05-08: 3")
        bulk = days("2024-01-01", 100) * 200
        found = self.series("\n".join(["date", *days("1940-01-01", 300, 100), *bulk, "2042-02-01"]),
                            "--line-list")
        self.assertEqual((min(found), max(found)), ("2024-01-01", "2024-04-09"))
        for dates in (days("2000-01-01", 20, 400), days("2019-01-01", 20) + bulk[:100] * 3):
            self.assertEqual(sum(self.values("\n".join(["date", *dates]), "--line-list")),
                             len(dates))
