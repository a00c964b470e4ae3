"""Line lists: filters, Brazil's states, and the privacy of each row."""
import collections
import csv
import io
import random

from binary_files import dbc, dbf, ods, xls
from harness import EPIFIT
from reading import ReadingTest, days

HEADER = "NM_PACIENT NU_NOTIFIC DT_SIN_PRI DT_NOTIFIC SG_UF CLASSI_FIN CS_SEXO OBS".split()
MARKS = "Zq", "7357"


def people(count):
    draw = random.Random(3)
    dates = days("2024-03-01", 30)
    return [[f"Zq{i} Silva", f"7357{i:07}", draw.choice(dates), draw.choice(dates),
             draw.choice(["29", "28", "35"]), draw.choice(["5", "10", "11", ""]),
             draw.choice(["ZqM", "ZqF"]), "Zq" + "".join(draw.choices('ab ,";', k=i % 90))]
            for i in range(count)]


def as_csv(rows, **how):
    text = io.StringIO()
    csv.writer(text, **how).writerows(rows)
    return text.getvalue()


def as_records(write, rows):
    fields = [(name, "D", 8) if name[:2] == "DT" else (name, "C", 99 if name == "OBS" else 12)
              for name in HEADER]
    return write(fields, [[cell.replace("-", "") for cell in row] for row in rows])


class Counting(ReadingTest):
    def test_every_form_gives_the_same_counts(self):
        rows = people(700)
        expected = collections.Counter((row[4], row[2]) for row in rows if row[5] != "5")
        table = [HEADER, *rows]
        untidy = [HEADER, *rows[:500], HEADER,
                  *([*row[:-1], row[-1] + "\n,2024-03-02,,29,,,"] for row in rows[500:])]
        for content in (as_csv(table), as_csv(table, quoting=csv.QUOTE_ALL, delimiter=";"),
                        as_csv(untidy), as_records(dbf, rows), as_records(dbc, rows),
                        xls({"A": [[cell or None for cell in row] for row in table]}),
                        ods({"A": table})):
            found = self.load(content, "--by", "SG_UF", "--where", "CLASSI_FIN!=5")
            self.assertEqual({(region, day): count for (region, _), series in found.items()
                              for day, count in series.items() if count}, expected)
            self.assertNotIn("no date", self.notes)

    def test_late_damage_is_seen(self):
        text = as_csv([HEADER, *people(400)])
        row = "a,1,2024-03-01,2024-03-01,29,10,M,"
        self.rejects(text + row + "b,c\n", saying=["input:402", "9 cells"])
        self.rejects(text + row + '"b\n', saying=["input:402", "quote"])
        self.rejects(text + row[:-6], saying=["input:402", "cut off"])
        stray = self.values(text + 'a"b,1,2024-03-01,,29,10,M,c"d\n')
        self.assertEqual(sum(stray), 401)


class Filters(ReadingTest):
    TABLE = "uf,date,cases\nBA,2021-01-13,1\nSE,2021-01-13,20\nSP,2021-01-13,300\n"

    def total(self, *filters, table=TABLE):
        return sum(self.values(table, "--sum", *(f"--where={text}" for text in filters)))

    def test_exclusions(self):
        self.assertEqual(self.total("uf!=SE"), 301)
        self.assertEqual(self.total("uf!=SE", "uf!=ba"), 300)
        self.assertEqual(self.total("uf=SE", "uf=BA", "uf!=SE"), 1)
        self.assertEqual(self.total("uf!=XX"), 321)
        self.noted("No row has 'XX'")
        self.rejects(self.TABLE, "--where", "uf!=SE", saying="several regions")
        self.rejects(self.TABLE, "--where", "!=SE", saying="COLUMN!=VALUE", status=2)
        across = self.load("date,BA,AL,SP\n2021-01-13,1,2,3\n", "--by", "region",
                           "--where", "region!=AL")
        self.assertEqual([region for region, _ in across], ["BA", "SP"])

    def test_states_by_any_name(self):
        for written in ("SP", "35", "São Paulo", "35 São Paulo"):
            table = self.TABLE.replace("SP", written)
            for wanted in ("sp", "35", "sao paulo"):
                self.assertEqual(self.total(f"uf={wanted}", table=table), 300)
        self.assertEqual(self.total("uf!=Bahia"), 320)
        self.noted("'Bahia' was taken for the Brazilian state")
        self.rejects("city,date,cases\nSão Paulo,2021-01-13,1\n", "--where", "city=SP",
                     saying="no row")


class Populations(ReadingTest):
    TOWNS = ("uf,codigo_ibge,municipio,populacao\nSP,3550308,São Paulo,12000\n"
             "SP,3509502,Campinas,1200\nSP,3548500,Santos,430\nBA,2927408,Salvador,2900\n")

    def test_states_by_any_name(self):
        for file in (self.TOWNS, "estado,populacao\nSão Paulo,13630\nBahia,2900\n",
                     "cod_uf,sigla,populacao\n35,SP,13630\n29,BA,2900\n"):
            for state in ("SP", "35", "São Paulo"):
                self.load(f"uf,date,cases\n{state},2021-01-13,1\n", "--by", "uf",
                          "--population", self.write("people", file))
                self.noted("13,630")

    def test_a_health_region_is_not_its_chief_town(self):
        people = "--population", self.write("people", self.TOWNS)
        for column in ("nomeRegiaoSaude", "nome_drs", "Região de Saúde (CIR)"):
            for name in ("Campinas", "São Paulo"):
                self.rejects(f"{column},date,cases\n{name},2021-01-13,1\n", "--by", column, *people,
                             saying="no row gives")
        self.load("municipio,date,cases\n35072 Campinas,2021-01-13,9\n354850 Santos,2021-01-13,2\n"
                  "350950 Campinas,2021-01-13,4\n355030 São Paulo,2021-01-13,1\n",
                  "--by", "municipio", *people)
        self.noted("3 of the 4 regions")
        parts = "regiao_saude,municipio,populacao\nCampinas,Campinas,1200\nCampinas,Sumaré,300\n"
        self.load("regiao_saude,date,cases\nCampinas,2021-01-13,1\n", "--by", "regiao_saude",
                  "--population", self.write("parts", parts))
        self.noted("1,500")

    def test_a_town_of_residence_is_not_that_of_notification(self):
        people = "--population", self.write("people", self.TOWNS)
        for notified, lives in (("ID_MUNICIP", "ID_MN_RESI"), ("CO_MUN_NOT", "CO_MUN_RES")):
            cases = f"DT_NOTIFIC,DT_SIN_PRI,{notified},{lives}\n2021-01-14,2021-01-13,355030,"
            for choice, population in ((["--by", lives], "430,"), (["--by", notified], "12,000"),
                                       (["--where", f"{lives}=354850"], "430,")):
                self.load(cases + "354850\n", *choice, *people)
                self.noted(population)
            self.rejects(cases + "350000\n", "--by", lives, *people, saying="no row gives")


class Privacy(ReadingTest):
    def assert_discreet(self, text):
        for mark in MARKS:
            self.assertNotIn(mark.lower(), text.lower().replace(",", ""))

    def test_no_message_repeats_a_cell(self):
        rows = people(40)
        shifted = [*rows[0][:2], "7357 Zq street", *rows[0][3:]]
        numbered = [*rows[0][:2], "7357001", *rows[0][3:]]
        plain = ["patient", "phone", "onset", "notified", "state", "class", "sex", "remarks"]
        tables = [[HEADER, *rows], [plain, *rows], [HEADER, *rows, shifted],
                  [HEADER, *rows, numbered], [HEADER, *rows, rows[0] + ["Zq"]]]
        for table in tables:
            self.write("input", as_csv(table))
            for options in ("", "--where 1=Silva", "--where 7=M", "--where 8!=x", "--where no=1",
                            "--by 1", "--by 5,2", "--by 5", "--time 1", "--time 3",
                            "--time 3 --sum", "--time 3 --observe cases=1",
                            "--time 3 --observe cases=6"):
                for listed in (["--line-list"], []) if table in tables[:2] else ([],):
                    with self.subTest(header=table[0][0], last=table[-1], options=options,
                                      listed=listed):
                        done = self.execute("sh", "-c", '"$@" 2>&1; true', "-", EPIFIT, "read",
                                            "input", *options.split(), *listed)
                        self.assert_discreet(done.stdout)

    def test_names_are_not_listed_as_groups(self):
        text = "name,sex,city,date,n\nZq A,ZqF,Ipu,2024-03-01,1\nZq B,ZqM,Una,2024-03-01,2\n"
        self.assert_discreet(self.rejects(text, saying=["'name'", "'Una'"]))

    def test_no_header_is_made_of_a_person(self):
        rows = people(9)
        rows[1][2:4] = "", ""
        self.assert_discreet(self.rejects(as_csv(rows), "--line-list", "--by", "uf", saying=()))

    def test_no_result_repeats_a_cell(self):
        done = self.epifit("fit", self.write("input", as_csv([HEADER, *people(400)])),
                           "--where", "SG_UF=BA", "--where", "CLASSI_FIN!=5", "--population", "1e6",
                           "--plots", "none", "--threads", "1")
        results = b"".join(self.files("epifit-out").values()).decode()
        for text in (done.stdout, done.stderr, results):
            self.assertNotIn("Zq", text)
            self.assertNotIn("73570000", text)
