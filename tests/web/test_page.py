"""The page in Chromium, as a user would work it. Run by scripts/test-web.

With EPIFIT_SCREENSHOTS=FOLDER, each test leaves a picture of how it ended.
"""
import base64
import datetime
import http.server
import io
import math
import os
import re
import shlex
import shutil
import tempfile
import threading
import time
import unittest
import urllib.parse
import zipfile
from pathlib import Path

from binary_files import dbc
from browser import DELETE, ENTER, PAGE, RIGHT, TAB, Browser, wait_for
from harness import DATASETS, ROOT, CommandTest, parse_csv
from reading import workbook

WAVE = [round(20 + 400 * math.exp(-((week - 14) / 5) ** 2) + 9 * math.sin(7 * week))
        for week in range(26)]
SATURDAYS = [datetime.date(2023, 1, 7) + datetime.timedelta(7 * week) for week in range(26)]
MARKUP = "<img src=x onerror=alert(1)>"
# More than any error lists.
TOWNS = ["420910 São José", f"420911 {MARKUP}", *(f"4210{i:02} Vila {i}" for i in range(60))]
LISTED = ["São José (420910)", TOWNS[1], *(f"Vila {i} (4210{i:02})" for i in range(60))]


def tabnet():
    lines = [" Dengue - Notificações registradas no Sinan",
             "Casos Prováveis por Município de residência e Semana epidem. 1º Sintomas(s)",
             ";".join(f'"{cell}"' for cell in
                      ["Município de residência", *(f"Semana {i:02}" for i in range(1, 27))])]
    lines += [f'"{town}";' + ";".join(str(count + 3 * i) for count in WAVE)
              for i, town in enumerate(TOWNS)]
    return "\r\n".join(lines + [""]).encode("latin-1")


def setUpModule():
    global browser
    folder = tempfile.mkdtemp(prefix="epifit-browser-")
    unittest.addModuleCleanup(shutil.rmtree, folder, ignore_errors=True)
    browser = Browser(Path(folder))
    unittest.addModuleCleanup(browser.close)
    browser.open()
    browser.requests()  # those of the browser's own first tab


class PageTest(CommandTest):
    """After each test: nothing was asked of the network, and nothing went wrong unseen."""

    def setUp(self):
        super().setUp()
        browser.open()

    def tearDown(self):
        if folder := os.environ.get("EPIFIT_SCREENSHOTS"):
            browser.resize(browser.script("scrollTo(0, 0); return innerWidth"), 2000)
            time.sleep(1)  # the report's frame is painted only once it is in sight
            picture = base64.b64decode(browser.call("/screenshot", "GET"))
            Path(folder, f"{self._testMethodName}.png").write_bytes(picture)
        requests = browser.requests()
        self.assertIn(PAGE.as_uri(), requests)
        self.assertEqual([], [url for url in requests if url != PAGE.as_uri()
                              and not url.startswith(("blob:", "data:"))])
        self.assertEqual([], browser.complaints())

    def ends(self, state="done"):
        self.assertEqual(browser.settle(), state, browser.text("#problem"))

    def give(self, name, content, state="done", where="#file"):
        browser.type(where, str(self.folder / self.write(name, content)))
        self.ends(state)

    def choose(self, where, text, state="done"):
        position = browser.each(f"{where} option").index(text)
        browser.click(f"{where} option:nth-child({position + 1})")
        self.ends(state)

    def enter(self, where, text, state="done"):
        browser.on(where, "clear")
        browser.type(where, text + TAB)
        self.ends(state)

    def example(self, name="brazil-covid19-weekly.csv", state="done"):
        shutil.copy(DATASETS / name if (DATASETS / name).exists() else ROOT / "examples" / name,
                    self.folder)
        browser.click(f"[data-example='{name}']")
        self.ends(state)

    def in_frame(self, script):
        browser.call("/frame", id=browser.find("#frame"))
        try:
            return browser.script(script)
        finally:
            browser.call("/frame", id=None)

    def report(self):
        """The text that the frame shows."""
        return wait_for("the report", lambda: self.in_frame(
            "return document.readyState === 'complete' && document.body.innerText"))

    def same_as_native(self):
        """Runs the command that the page shows, and compares its files with the download."""
        archive = zipfile.ZipFile(io.BytesIO(browser.download("#download")))
        program, *words = shlex.split(browser.text("#command"))
        self.assertEqual(program, "epifit")
        shutil.rmtree(self.folder / "epifit-out", ignore_errors=True)
        self.epifit(*words)
        native = {name: content for name, content in self.files("epifit-out").items()
                  if not name.startswith(".")}
        self.assertEqual(sorted(archive.namelist()), sorted(native))
        tables = {name: archive.read(name).decode() for name in native if name.endswith(".csv")}
        self.assertTrue(tables)
        for name, text in tables.items():
            self.same_to_six_digits(name, text, native[name].decode())
        return {name: parse_csv(text) for name, text in tables.items()}

    def same_to_six_digits(self, name, ours, theirs):
        ours, theirs = re.split(r"[,\n]", ours), re.split(r"[,\n]", theirs)
        self.assertEqual(len(ours), len(theirs), name)
        self.assertEqual([], [(a, b) for a, b in zip(ours, theirs) if a != b and not math.isclose(
            float(a), float(b), rel_tol=1e-6, abs_tol=1e-9)][:10], name)


class Files(PageTest):
    def test_a_latin_1_tabnet_file_through_its_choices(self):
        browser.open("pt")
        self.give("dengue ação.csv", tabnet(), "failed")
        self.assertIn("O arquivo pede uma escolha", browser.text("#problem"))
        browser.type("#problem [name=year]", "2023" + ENTER)
        self.ends("failed")
        self.assertEqual(browser.each("#problem [name=where] option")[2:], [LISTED[0], *LISTED[2:]])
        self.choose("#problem [name=where]", LISTED[0])
        self.choose("#disease", "Dengue")
        self.enter("#population", "250.000")
        self.assertIn("Windows-1252", browser.text("#notes"))
        self.assertIn("São José", self.report())
        self.assertIn("--population 250000", browser.text("#command"))
        self.same_as_native()

    def test_names_stay_text_and_an_answer_can_be_changed(self):
        self.give("-<b>x.csv", tabnet(), "failed")
        self.enter("#more", "--year '2023'", "failed")
        self.choose("#problem [name=where]", LISTED[0])
        self.choose("#answers [name=where]", LISTED[1])
        self.assertIn(MARKUP, self.report())
        self.assertEqual(browser.text("#names"), "-<b>x.csv")
        self.assertEqual(browser.each("main b, img[src=x]"), [])

    def test_a_town_is_typed_by_name(self):
        self.give("a.csv", tabnet(), "failed")
        browser.type(":focus", "2023" + ENTER)
        self.ends("failed")
        browser.type(":focus", "vila 42" + ENTER)
        self.ends()
        self.assertIn("=421042 Vila 42'", browser.text("#command"))
        self.assertEqual(browser.each("#answers :focus", "name"), ["where"])

    def test_towns_are_added_up_by_state(self):
        self.give("a.csv", "date,state,city,new_cases\n" + "".join(
            f"{day},{state},{city},{count + len(city) ** 3}\n"
            for day, count in zip(SATURDAYS, WAVE)
            for state in ("BA", "SE") for city in ("Una", "Itabi", "Lagarto")), "failed")
        self.choose("#problem [name=by]", "state", "failed")
        browser.click("#problem [name=sum]")
        self.ends()
        self.assertEqual(browser.each("#series td:last-child"),
                         [str(3 * count + 27 + 125 + 343) for count in WAVE] * 2)

    def test_the_order_of_dates_is_asked_for(self):
        rows = "".join(f"{day:02}/03/2023;{count}\n" for day, count in enumerate(WAVE[:12], 1))
        self.give("a.csv", "data;casos novos\n" + rows.replace("/03/", "/04/", 1), "failed")
        self.assertEqual(browser.each("#problem [name=date-order] option", "value"),
                         ["", "dmy", "mdy"])
        self.choose("#problem [name=date-order]", "day first")
        self.assertIn("2023-03-12", browser.each("#series td"))

    def test_a_file_of_several_blocks(self):
        rows = "".join(f"{day},{town},{count + town},{'x' * 80}\n" for town in range(1000)
                       for day, count in zip(SATURDAYS, WAVE))
        self.give("a.csv", "date,city,new_cases,remark\n" + rows, "failed")
        browser.click("#problem [name=sum]")
        self.ends()
        self.assertEqual(browser.each("#series td:last-child"),
                         [str(1000 * count + sum(range(1000))) for count in WAVE])

    def test_an_xlsx_whose_column_has_to_be_chosen(self):
        rows = [[(44933 + 7 * week, 1), 1000 - week, count] for week, count in enumerate(WAVE)]
        self.give("a.xlsx", workbook({"Dados": [["data", "alfa", "beta"], *rows]}), "failed")
        self.choose("#problem label:first-child [name=observe]", "beta")
        self.assertEqual(browser.each("#series td:last-child"), list(map(str, WAVE)))
        self.same_as_native()

    def test_a_dbc_of_one_row_per_case(self):
        rows = [[f"{day - datetime.timedelta(case % 7):%Y%m%d}", "A90", "MF"[case % 2]]
                for day, count in zip(SATURDAYS, WAVE) for case in range(count)]
        fields = [("DT_SIN_PRI", "D", 8), ("ID_AGRAVO", "C", 4), ("CS_SEXO", "C", 1)]
        self.give("DENGXX23.dbc", dbc(fields, rows))
        browser.click("#weekly")
        self.ends()
        self.assertEqual(browser.each("#series td:last-child"), list(map(str, WAVE)))
        self.same_as_native()

    def test_a_town_of_a_list_of_cases_with_a_file_of_populations(self):
        self.example("sinan-dengue.csv")
        towns = sorted({row.split(";")[3] for row in
                        (self.folder / "sinan-dengue.csv").read_text().splitlines()[1:]})
        self.assertEqual(browser.each("#alternatives [name=where] option")[1:], towns)
        self.choose("#alternatives [name=where]", towns[0])
        people = "".join(f"{town},{50000 + i}\n" for i, town in enumerate(towns))
        self.give("2023", "ibge,populacao\n" + people, where="#population-file")
        self.assertIn("50,000", browser.text("#notes"))
        self.choose("#answers [name=where]", towns[1])
        self.assertIn("50,001", browser.text("#notes"))
        self.same_as_native()
        self.enter("#population", "70000")
        self.assertIn("--population 70000", browser.text("#command"))

    def test_only_the_places_of_people_are_offered(self):
        rows = "".join(f"Zq{i};{day};{day};{(29, 35)[i % 2]};Zq{i % 3}\n"
                       for i, day in enumerate(SATURDAYS * 3))
        self.give("a.csv", "NM_PACIENT;DT_SIN_PRI;DT_NOTIFIC;SG_UF;CS_SEXO\n" + rows)
        self.assertEqual(browser.each("#alternatives [name=by] option")[1:], ["SG_UF"])
        self.assertNotIn("Zq", "".join(browser.each("main")))

    def test_another_sheet_of_a_file_that_could_be_read(self):
        sheets = {name: [["date", "new_cases"], *([str(day), count * times] for day, count
                                                  in zip(SATURDAYS, WAVE))]
                  for name, times in (("Dengue", 1), ("Zika", 2))}
        self.give("a.xlsx", workbook(sheets))
        self.choose("#alternatives [name=sheet]", "Zika")
        self.assertEqual(browser.each("#series td:last-child"), [str(2 * n) for n in WAVE])

    def test_two_files_of_one_name(self):
        self.example()
        self.give("brazil-covid19-weekly.csv", "place,population\nBrazil,9\n", "failed",
                  "#population-file")
        self.assertIn("Rename one", browser.text("#problem"))

    def test_a_dropped_file(self):
        browser.script("""const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([arguments[0]], "dropped.csv"));
            document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));""",
                       "day,new_cases\n" + "".join(f"{i},{n}\n" for i, n in enumerate(WAVE)))
        self.ends()
        self.assertIn("dropped.csv", browser.text("#command"))

    def test_a_broken_file_takes_the_place_of_earlier_results(self):
        self.example()
        self.give("cut.xlsx", workbook({"a": [["date", "cases"]]})[:200], "failed")
        refusal = self.refused("read", "cut.xlsx")
        self.assertIn(refusal.split("hint: ")[1].strip()[1:], browser.text("#problem"))
        self.assertEqual(browser.text("#results"), "")

    def test_a_file_too_large(self):
        with open(self.folder / "huge.csv", "wb") as sparse:
            sparse.truncate(2 ** 31)
        browser.type("#file", str(self.folder / "huge.csv"))
        self.ends("failed")
        self.assertIn("too large for a browser", browser.text("#problem"))

    def test_every_region(self):
        self.example("regions.csv", "failed")
        self.choose("#problem [name=by]", "region")
        self.assertIn("North", self.report())
        self.same_as_native()


class Controls(PageTest):
    def edges(self):
        return browser.each(".edge span")

    def fitted_edges(self):
        rows = self.same_as_native()["parameters.csv"]
        return sorted({row["start"] for row in rows if row["start"]})[1:]

    def show_fit(self):
        self.example()
        browser.click("#view-fit")
        self.ends()
        return self.edges()

    def test_edges_are_dragged_added_and_removed(self):
        found = self.show_fit()
        self.assertEqual(found, self.fitted_edges())
        left = browser.each(".edge", "offsetLeft")
        days = [datetime.date.fromisoformat(edge) for edge in found]
        week = 7 * (left[-1] - left[0]) / (days[-1] - days[0]).days
        browser.drag(".edge:last-child", 0, round(2 * week))
        self.ends()
        moved = [*found[:-1], str(days[-1] + datetime.timedelta(14))]
        self.assertEqual(self.fitted_edges(), moved)
        browser.drag(".edge:last-child", round(-3 * week), 0)
        self.ends()
        added = sorted([*moved, str(days[-1] - datetime.timedelta(7))])
        self.assertEqual(self.edges(), added)
        browser.click(".edge:last-child button")
        self.ends()
        self.assertEqual(self.fitted_edges(), added[:-1])
        browser.click("#find-edges")
        self.ends()
        self.assertEqual(self.edges(), found)

    def test_the_handles_lie_on_the_edges_that_gnuplot_drew(self):
        self.show_fit()
        self.enter("#more", "--observe cases --observe active")
        svg = urllib.parse.unquote(browser.each("#picture", "src")[0])
        dashed = " ".join(re.findall(r"stroke-dasharray=[^>]* d='([^']*)", svg))
        lines = [list(map(float, line)) for line in re.findall(r"M(\S+),(\S+) L\1,(\S+)", dashed)]
        width = float(re.search(r'viewBox="0 0 (\d+)', svg)[1])
        scale = width / browser.each("#picture", "width")[0]
        handles = browser.script("""const origin = picture.getBoundingClientRect();
            return [...handles.children].map((edge) => edge.getBoundingClientRect()).map((box) =>
              [box.x + box.width / 2 - origin.x, box.bottom - origin.y]);""")
        self.assertGreater(len(handles), 1)
        for (x, bottom), drawn in zip(handles, sorted({line[0] for line in lines}), strict=True):
            self.assertAlmostEqual(x * scale, drawn, delta=1)
            self.assertAlmostEqual(bottom * scale, max(max(line[1:]) for line in lines), delta=2)

    def test_edges_by_keyboard(self):
        first, *others = self.show_fit()
        browser.type(".edge", RIGHT)
        self.ends()
        later = str(datetime.date.fromisoformat(first) + datetime.timedelta(7))
        self.assertIn(f"--windows {later},{others[0]}", browser.text("#command"))
        browser.type(".edge:focus", DELETE)
        self.ends()
        self.assertEqual(self.edges(), others)
        browser.type("#add-edge", ENTER)
        self.ends()
        self.assertEqual(len(self.fitted_edges()), len(others) + 1)
        self.assertIn(f"{len(others) + 2} windows", self.report())

    def test_dates_model_and_population(self):
        self.example()
        browser.script("const to = document.getElementById('to'); to.value = '2020-12-02';"
                       "to.dispatchEvent(new Event('change', {bubbles: true}))")
        self.choose("#model", "sird")
        self.assertRegex(browser.text("#command"), "--to 2020-12-02 .*--model sird")
        self.enter("#more", "--set gamma=1/14 --observe cases")
        self.assertRegex(browser.text("#command"), "--observe cases .*--set gamma=1/14")
        self.enter("#population", "1,5", "failed")
        self.assertIn("whole number", browser.text("#problem"))

    def test_a_model_file_that_is_mended(self):
        self.show_fit()
        model = self.epifit("models", "seir").stdout
        self.give("sir", model + "nonsense\n", "failed", "#model-file")
        self.assertIn(f"sir, line {model.count(chr(10)) + 1}", browser.text("#problem"))
        self.give("sir", model, where="#model-file")
        rows = self.same_as_native()["parameters.csv"]
        self.assertIn("sigma", {row["parameter"] for row in rows})
        self.choose("#model", "sir")
        self.assertIn("--model sir", browser.text("#command"))

    def test_a_cancelled_run(self):
        self.show_fit()
        browser.click("#model option:nth-child(%d)"
                      % (browser.each("#model option").index("seir-caqh") + 1))
        browser.click("#cancel")
        self.ends("cancelled")
        self.assertEqual(browser.each(":focus", "id"), ["again"])
        self.assertEqual(browser.text("#results"), "")
        self.choose("#model", "sir")

    def test_the_dissertations(self):
        browser.click("#dissertations")
        self.ends()
        self.assertRegex(browser.text("#printed"), r"silva-3\.1 .* 71 +0 +0")
        self.assertGreater(min(browser.each("#figures img", "naturalWidth")), 0)
        self.choose("#table", "silva-3.6")
        self.assertIn("2020-10-14", browser.text("#printed"))
        self.same_as_native()

    def test_each_report_fills_its_frame_on_a_small_screen(self):
        browser.resize(1100, 600)
        history = browser.script("return history.length")
        for name in ["brazil-covid19-weekly.csv", "bahia-covid19-weekly.csv"] * 2:
            self.example("regions.csv", "failed")
            self.example(name)
            self.report()
            self.assertGreater(self.in_frame("return document.documentElement.offsetHeight"), 1000)
            browser.script("frame.scrollIntoView()")
            wait_for("the frame's height", lambda: self.in_frame(
                "return Math.abs(innerHeight - document.documentElement.offsetHeight) <= 2"))
        self.assertEqual(browser.script("return history.length"), history)

    def test_a_phone(self):
        browser.open("pt", width=380)
        self.show_fit()
        self.assertLessEqual(browser.script("return document.documentElement.scrollWidth"), 380)


class Page(PageTest):
    def test_size_and_licences(self):
        self.assertLessEqual(PAGE.stat().st_size, 8e6)
        titles = browser.each("#licences details summary")
        for name in "epifit expat gnuplot gsl libcsv libzip nlopt utf8proc zlib Emscripten".split():
            self.assertRegex("\n".join(titles), rf"(?m)^{name} \d")
        self.assertIn("Thomas Williams, Colin Kelley", "".join(browser.each("#licences pre")))

    def open_after(self, script):
        added = browser.call("/goog/cdp/execute", cmd="Page.addScriptToEvaluateOnNewDocument",
                             params={"source": script})
        try:
            browser.open("en")
        finally:
            browser.call("/goog/cdp/execute", cmd="Page.removeScriptToEvaluateOnNewDocument",
                         params=added)

    def test_a_browser_whose_workers_cannot_read_files(self):
        self.open_after("""const refusal = "FileReaderSync = class {};";
            self.Blob = class extends Blob {
              constructor(parts, how) {
                super(how.type === "text/javascript" ? [refusal, ...parts] : parts, how);
              }
            };""")
        self.example()
        self.same_as_native()

    def test_a_browser_without_webassembly(self):
        self.open_after("delete self.WebAssembly; self.Worker = null")
        self.ends("failed")
        self.assertIn("Safari 16.4", browser.text("#problem"))

    def test_the_policy_stops_the_page_and_its_workers(self):
        heard = []

        class Listener(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                heard.append(self.path)
                self.send_error(404)

        with http.server.HTTPServer(("127.0.0.1", 0), Listener) as server:
            threading.Thread(target=server.serve_forever).start()
            try:
                outcomes = browser.call("/execute/async", args=[server.server_port], script="""
                    const [port, finish] = arguments;
                    const ask = (url) =>
                      fetch(url, {mode: "no-cors"}).then(() => "sent", () => "refused");
                    const url = `http://127.0.0.1:${port}/`;
                    const code = new Blob([`(${ask})("${url}").then(postMessage)`]);
                    new Worker(URL.createObjectURL(code)).onmessage =
                      async ({data}) => finish([data, await ask(url)]);""")
            finally:
                server.shutdown()
        self.assertEqual((outcomes, heard), (["refused", "refused"], []))
        self.assertIn("Content Security Policy", "".join(browser.complaints()))
