"""epifit beside SciPy, Numba and deSolve, with a verdict on each target. Run by scripts/bench."""
from __future__ import annotations

import argparse
import csv
import math
import os
import platform
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import problems
import python_peers as peers
from curve import curve
from forecasts import forecasts
from measure import (BUILD, Bench, Result, Verdicts, command, cpu_seconds, errors, first_release,
                     from_json, in_process, show)
from nowcast import nowcast
from packages import packages
from page import page

HERE = Path(__file__).resolve().parent
BULLETINS = HERE.parents[2] / "shared" / "bulletins"
SILVA = ["--observe", "active", "--set", "gamma=1/14", "--windows", ",".join(problems.SILVA_EDGES)]
# The peers compute no intervals and no Rt curve, so neither does epifit unless the target asks.
BARE = ["--intervals", "none", "--no-rt"]
SCIPY_SAMPLE = 50
REAL_FILES = {
    "sao-paulo-dengue-2023.csv": (645, ["--by", "municipio de residencia", "--year", "2023",
                                        "--disease", "dengue", "--population", "POPULATIONS"]),
    "brasilio-caso-rj.csv": (93, ["--by", "city", "--weekly"]),
}


def time_python(region: peers.Region, solve: peers.Solver, calls: int) -> Result:
    _, residuals = peers.fit(region, problems.BRAZIL_GAMMA, solve)  # Numba compiles here
    seconds = cpu_seconds(lambda: peers.fit(region, problems.BRAZIL_GAMMA, solve), 9, calls)
    return Result(seconds, math.sqrt(statistics.fmean(residuals ** 2)))


def write_twin(path: Path) -> Path:
    """The built-in sir as a user's own file, with a compartment renamed."""
    text = subprocess.check_output([BUILD / "epifit", "models", "sir"], text=True)
    path.write_text(text.replace(" R", " Removed"))
    return path


def brazil(bench: Bench) -> None:
    print("Brazil with Silva's windows, in process")
    path = bench.folder / "brazil.csv"
    problems.write_brazils(path, 1)
    region = peers.read_regions(path, {"R0": problems.SILVA_EDGES})["R0"]
    ours = in_process(path, *SILVA, *BARE)
    twin = in_process(path, *SILVA, *BARE, "--model", write_twin(bench.folder / "twin.model"))
    numba = time_python(region, peers.solve_numba, 50)
    scipy = time_python(region, peers.solve_odeint, 3)
    show("epifit", ours)
    show("epifit, with intervals", in_process(path, *SILVA))
    show("epifit, from a user's model file", twin)
    show("epifit, the whole command with its files, no pictures",
         command(bench.folder / "brazil", path, *SILVA, "--plots", "none"))
    show("Numba + SciPy", numba)
    show("SciPy", scipy)
    show("R: deSolve + minpack.lm", from_json("Rscript", HERE / "desolve.R", path,
                                              problems.BRAZIL_GAMMA, *problems.SILVA_EDGES))
    bench.verdicts.faster(ours, "Numba + SciPy", numba, 10)
    bench.verdicts.faster(ours, "SciPy", scipy, 300)
    bench.verdicts.at_most("a user's file over its built-in twin", twin.seconds / ours.seconds, 5)


def batch(bench: Bench) -> None:
    count = bench.regions(5000)
    print(f"{count:,} such series, with files read and written, per series")
    path, theirs = bench.folder / "brazils.csv", bench.folder / "batch-numba"
    problems.write_brazils(path, count)
    changes = {f"R{index}": problems.SILVA_EDGES for index in range(count)}
    time_python(peers.read_regions(path, {"R0": changes["R0"]})["R0"], peers.solve_numba, 1)
    numba = Result(cpu_seconds(
        lambda: peers.fit_file(path, changes, problems.BRAZIL_GAMMA, peers.solve_numba, theirs)))
    ours = command(bench.folder / "batch", path, "--by", "region", *SILVA, *BARE, "--plots", "none")
    reached = errors(bench.folder / "batch")
    ours.error = statistics.fmean(reached.get(name, math.inf) for name in changes)
    numba.error = statistics.fmean(errors(theirs).values())
    show("epifit", ours, count)
    show("Numba + SciPy, once started and compiled", numba, count)
    bench.verdicts.faster(ours, "Numba + SciPy", numba, 5)


def contents(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def country(bench: Bench) -> None:
    count, folder = bench.regions(5570), bench.folder
    print(f"A simulated country of {count:,} regions by 110 weeks, per region")
    path, tenth, sample = folder / "country.csv", folder / "tenth.csv", folder / "sample.csv"
    problems.write_country(path, count, 110)
    problems.write_country(tenth, count // 10, 110)
    changes = problems.write_country(sample, min(count, SCIPY_SAMPLE), 110)
    scipy = Result(cpu_seconds(lambda: peers.fit_file(
        sample, changes, problems.COUNTRY_GAMMA, peers.solve_odeint, folder / "scipy"))
        / len(changes), statistics.geometric_mean(errors(folder / "scipy").values()))
    one = command(folder / "one", path, "--by", "region")
    two = command(folder / "two", path, "--by", "region", threads=2)
    small = command(folder / "tenth", tenth, "--by", "region")
    before = command(folder / "before", path, "--by", "region", program=first_release())
    reached = errors(folder / "one")
    ours = Result(one.seconds / count,
                  statistics.geometric_mean(reached.get(name, math.inf) for name in changes))
    show("epifit, finding windows, intervals and the Rt curve", ours)
    show("SciPy, handed the true windows", scipy)
    print(f"  (SciPy's time and both errors are those of the first {len(changes)} regions)")

    verdicts = bench.verdicts
    verdicts.faster(ours, "SciPy", scipy, 10)
    verdicts.judge(one.seconds <= 1.5 * before.seconds,
                   f"{one.seconds / before.seconds:.2f} times the time of release 1.0.0, which "
                   "made no Rt curves (at most 1.5)")
    verdicts.at_most("peak memory in MB", max(one.megabytes, two.megabytes), 200)
    verdicts.judge(one.wall / two.wall >= 1.7,
                   f"two threads are {one.wall / two.wall:.2f} times as fast as one "
                   f"(at least 1.7): {two.wall:.1f} s against {one.wall:.1f} s")
    verdicts.judge(contents(folder / "one") == contents(folder / "two"),
                   "the same bytes on one thread and on two")
    verdicts.at_most("time for ten times the regions", one.seconds / small.seconds, 11)


def length(bench: Bench) -> None:
    print("One series of 110 weeks and 5 windows, and one of 1,100 and 50, in process")
    given, found = [], []
    for weeks in (110, 1100):
        path = bench.folder / f"length-{weeks}.csv"
        changes = problems.write_country(path, 1, weeks, population=1e7, prevalence=4e-4)["R0"]
        given.append(in_process(path, "--windows", ",".join(changes)))
        found.append(in_process(path))
        show(f"{weeks:,} weeks, windows given", given[-1])
        show(f"{weeks:,} weeks, windows found", found[-1])
    for how, (short, long), most in (("given", given, 12), ("found", found, 30)):
        bench.verdicts.at_most(f"time for ten times the length, windows {how}",
                               long.seconds / short.seconds, most)


def write_populations(path: Path) -> Path:
    """Those of São Paulo's municipalities, whose names recur in other states."""
    header, *rows = (BULLETINS / "brasilio-populations.csv").read_text().splitlines()
    path.write_text("\n".join([header, *(row for row in rows if row.startswith("SP,"))]) + "\n")
    return path


def real(bench: Bench) -> None:
    print("Real files")
    if not BULLETINS.is_dir():
        print("  skipped: ../shared is absent")
        return
    populations = write_populations(bench.folder / "populations.csv")
    for name, (expected, options) in REAL_FILES.items():
        folder = bench.folder / Path(name).stem
        words = [populations if word == "POPULATIONS" else word for word in options]
        try:
            show(name, command(folder, BULLETINS / name, *words))
        except subprocess.CalledProcessError:
            bench.verdicts.judge(False, f"{name} was refused")
            continue
        with (folder / "regions.csv").open() as source:
            rows = list(csv.DictReader(source))
        counts = Counter(row["status"] for row in rows)
        explained = all(row["message"] for row in rows if row["status"] == "skipped")
        bench.verdicts.judge(len(rows) == expected and explained and not counts["failed"],
                             f"of {expected} regions, {counts['ok']} ok, {counts['skipped']} "
                             f"skipped with a reason and {counts['failed']} failed")


def processor() -> str:
    names = [line.partition(":")[2].strip()
             for line in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in line]
    return names[0] if names else platform.machine()


def main() -> int:
    parts = {part.__name__: part for part in (
        brazil, batch, country, length, curve, nowcast, forecasts, page, packages, real)}
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(parts)}")
    parser.add_argument("--quick", action="store_true", help="use a twentieth of the regions")
    options = parser.parse_args()
    if not set(options.parts) <= set(parts):
        parser.error(f"the parts are {', '.join(parts)}")
    print(f"{processor()}, {len(os.sched_getaffinity(0))} cores, load {os.getloadavg()[0]:.1f}. "
          "Times are CPU times on one thread, but for the ratio of threads.")
    with tempfile.TemporaryDirectory(prefix="epifit-bench-") as folder:
        bench = Bench(Path(folder), 0.05 if options.quick else 1, Verdicts())
        for name in options.parts or parts:
            print()
            parts[name](bench)
    print(f"\nTargets missed: {bench.verdicts.missed}")
    return 1 if bench.verdicts.missed else 0


if __name__ == "__main__":
    sys.exit(main())
