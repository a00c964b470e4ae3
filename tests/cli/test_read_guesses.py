"""A guess that changes the results is in the brief summary, and only when it is a guess."""
import datetime

from harness import CommandTest

COUNTS = [10, 14, 20, 30, 41, 60, 85, 120]


def table(header, times, counts=COUNTS):
    return header + "\n" + "".join(f"{time},{count}\n" for time, count in zip(times, counts))


def dates(first, step, count=len(COUNTS)):
    return [datetime.date.fromisoformat(first) + datetime.timedelta(step * i) for i in range(count)]


class Guesses(CommandTest):
    def summary(self, text, *options):
        self.write("data.csv", text)
        return " ".join(self.epifit("rt", "data.csv", "--plots", "none", *options).stdout.split())

    def test_a_bare_index_is_taken_as_days(self):
        said, index = "taken to be a day", range(1, 9)
        self.assertIn(said, self.summary(table("time,new_cases", index)))
        self.assertNotIn(said, self.summary(table("day,new_cases", index)))
        self.assertNotIn(said, self.summary(table("time,new_cases", index), "--time-unit", "day"))

    def test_sundays_may_open_their_weeks(self):
        said, sundays = "last day of its week", dates("2021-01-03", 7)
        self.assertIn(said, self.summary(table("date,new_cases", sundays)))
        self.assertNotIn(said, self.summary(table("date,new_cases", dates("2021-01-02", 7))))
        for header in ["week_start", "inicio_semana"]:
            moved = self.summary(table(f"{header},new_cases", sundays))
            self.assertNotIn(said, moved)
            self.assertIn("as of 2021-02-27", moved)

    def test_absent_days_are_not_zeros(self):
        days = dates("2021-01-01", 1, 9)
        self.assertIn("covers 2021-01-04; that is missing",
                      self.summary(table("date,new_cases", days[:3] + days[4:])))

    def test_counts_are_not_quietly_taken_for_a_list_of_cases(self):
        said, days = "no two share a date", dates("2021-01-01", 1, 30)
        self.assertIn(said, self.summary(table("date,x", days, range(30)), "--line-list"))
        self.assertNotIn(said, self.summary(table("date,x", days * 2, range(60)), "--line-list"))

    def test_one_population_for_several_regions(self):
        rows = [f"{town},{day}" for town in "AB" for day in dates("2021-01-02", 7)]
        text = table("town,date,new_cases", rows, COUNTS * 2)
        said = "were given the one population"
        self.assertIn(said, self.summary(text, "--by", "town", "--population", "9000"))
        self.assertNotIn(said, self.summary(text, "--where", "town=A", "--population", "9000"))
