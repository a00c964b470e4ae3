"""Fits in the page, in Chromium, beside the same fits by the command."""
import os
import zipfile
from collections import defaultdict
from contextlib import closing, suppress
from io import BytesIO
from pathlib import Path

from browser import Browser
from measure import Bench, Result, command, errors, show
from problems import write_country

ROUNDS = 3
# Returns once the results, with their zip file, are on show. Polling would cost time.
RUN = """const finish = arguments[0];
    new MutationObserver(() => document.body.dataset.state === "busy" || finish())
      .observe(document.body, {attributes: true});
    document.getElementById("again").click();"""


def family_seconds(ancestor: int) -> float:
    """The CPU time so far of a process and all its descendants."""
    children, ticks = defaultdict(list), {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            fields = path.read_text(errors="replace").rpartition(")")[2].split()
            children[int(fields[1])].append(int(path.parent.name))
            ticks[int(path.parent.name)] = sum(map(int, fields[11:15]))
    family = [ancestor]
    for member in family:
        family += children[member]
    return sum(ticks[member] for member in family) / os.sysconf("SC_CLK_TCK")


def in_page(folder: Path, path: Path) -> tuple[float, float]:
    """The first run, in which the file is also shown and the code compiled, and the best later."""
    times = []
    with closing(Browser(folder)) as browser:
        browser.open()
        browser.call("/timeouts", script=None)
        browser.type("#file", str(path))
        browser.click("#view-fit")
        browser.settle()
        start = family_seconds(browser.driver.pid)
        browser.click("#problem [name=by] [value=region]")
        browser.settle()
        first = family_seconds(browser.driver.pid) - start
        for _ in range(ROUNDS):
            start = family_seconds(browser.driver.pid)
            browser.call("/execute/async", script=RUN, args=[])
            times.append(family_seconds(browser.driver.pid) - start)
        zipfile.ZipFile(BytesIO(browser.download("#download"))).extractall(folder / "page")
    return first, min(times)


def page(bench: Bench) -> None:
    regions, folder = max(bench.regions(500), 200), bench.folder
    print(f"The page, with all of Chromium's processes: {regions} regions by 110 weeks, per region")
    path = folder / "towns.csv"
    write_country(path, regions, 110)
    first, later = in_page(folder, path)
    times = {"page": later,
             "native": min(command(folder / "native", path, "--by", "region").seconds
                           for _ in range(ROUNDS))}
    for name, seconds in times.items():
        error = sum(errors(folder / name).values()) / regions
        show(f"epifit, {name}", Result(seconds, error), regions)
    show(f"epifit, page, first run ({first / times['native']:.1f} times the native)",
         Result(first), regions)
    bench.verdicts.at_most("the page's time over the native", times["page"] / times["native"], 4)
