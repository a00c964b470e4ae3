"""Tables as R and its packages for incidence have them."""
from reading import ReadingTest, dated

GROWTH = [n * n for n in range(1, 13)]  # under a bare "cases" they would be running totals


def table(header, *columns):
    return dated(header, "2021-01-03", *columns)


class Packages(ReadingTest):
    def test_their_counts_are_per_period(self):
        for package, text in (
            ("EpiEstim", table("dates,I", GROWTH)),
            ("EpiEstim", "\n".join(["I", *map(str, GROWTH)])),
            ("EpiEstim", table("dates,local,imported", [n - 1 for n in GROWTH], [1] * 12)),
            ("EpiNow2", table("date,confirm,breakpoint", GROWTH, [0] * 12)),
            ("incidence2", table("date_index,count_variable,count", ["when"] * 12, GROWTH)),
        ):
            for options in ([], ["--observe", "cases"]):
                with self.subTest(text=text, options=options):
                    self.assertEqual(self.values(text, *options), GROWTH)
                    self.noted(f"those of {package}")

    def test_incidence2_names_the_date_that_it_counted(self):
        text = ("date_index,count_variable,count\n"
                "2021-W01,date_of_onset,9\n2021-W01,date_of_death,2\n")
        self.assertEqual(self.load(text), {("", "cases"): {"2021-01-10": 9},
                                           ("", "deaths"): {"2021-01-10": 2}})

    def test_incidence2_leaves_out_days_without_a_case(self):
        text = "date_index,count_variable,count\n" + "".join(
            f"2021-01-0{day},date_of_onset,2\n" for day in (1, 2, 3, 6))
        self.assertEqual(self.values(text), [2, 2, 2, 0, 0, 2])
        self.noted("count as zero")
        self.assertEqual(self.values(text.replace("date_of_onset", "cases")), [2] * 4)

    def test_unread_incidence_is_named(self):
        self.load(table("dates,I,deaths", [9, 5], [2, 1]))
        self.noted("'I' was not read")

    def test_row_names_are_no_codes_of_regions(self):
        self.write("sizes.csv", '"",code,population\n1,2,500\n2,1,700\n3,9,900\n')
        self.load(table("date,code,new_cases", [1, 1], [4, 2]), "--where", "code=1",
                  "--population", "sizes.csv")
        self.noted("The population, 700,")

    def test_a_compartment_is_not_incidence(self):
        for text in (table("dates,S,I,R", [90, 80], [9, 15], [1, 5]), "time,I\n0,9\n1,15\n"):
            self.rejects(text, saying="no column of cases")
            self.assertEqual(self.values(text, "--observe", "active=I", name="active"), [9, 15])

    def test_observe_has_the_last_word(self):
        text = table("dates,I", [9, 15])
        self.assertEqual(self.values(text, "--observe", "active", name="active"), [9, 15])
        self.assertEqual(self.values(text, "--observe", "cumulative_cases"), [6])


class MissingValues(ReadingTest):
    def test_dates_that_start_with_na(self):
        text = "date,new_cases\n" + "NA,1\n" * 30 + "2021-01-03,4\n"
        self.assertEqual(self.series(text), {"2021-01-03": 4})
        self.noted("no date: 30")

    def test_a_missing_part_of_the_first_sum(self):
        text = "uf,date,new_cases\nBA,2021-01-03,1\nBA,2021-01-04,2\n" \
               "SE,2021-01-03,NA\nSE,2021-01-04,4\n"
        self.assertEqual(self.values(text, "--sum"), [1, 6])
        self.noted("those sums are too low")

    def test_a_missing_population(self):
        self.write("sizes.csv", "town,population\nUna,500\nIpu,NA\n")
        self.load("town,date,new_cases\nUna,2021-01-03,1\nIpu,2021-01-03,2\n", "--by", "town",
                  "--population", "sizes.csv")
        self.noted("Ipu: The population of this region is missing")

    def test_a_blank_line_in_a_lone_column(self):
        self.assertEqual(self.series("new_cases\n5\nNA\n3\n"), {"1": 5, "3": 3})
        self.assertNotIn("moved up", self.notes)
        self.assertEqual(self.series("new_cases\n5\n\n3\n"), {"1": 5, "2": 3})
        self.noted("Line 3 of input has no count")
