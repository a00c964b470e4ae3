"""Silva's fit from a data frame in R and in Python, beside the same fit in C."""
import json
import os
import subprocess
from pathlib import Path

import problems
from measure import BUILD, Bench, Result, in_process, show

HERE = Path(__file__).resolve().parent
SILVA = [BUILD.parent / "datasets" / "brazil-covid19-weekly.csv", "--from", "2020-05-06",
         "--population", "2e8", "--observe", "active", "--set", "gamma=1/14",
         "--windows", ",".join(problems.SILVA_EDGES)]
ROUNDS = 5


def install(folder: Path) -> None:
    made = subprocess.check_output([BUILD.parent / "scripts" / "build-packages"], text=True)
    for archive in made.splitlines():
        if archive.endswith(".whl"):
            subprocess.run(["/usr/bin/python3", "-m", "zipfile", "-e", archive, folder], check=True)
        elif Path(archive).name.startswith("epifit_"):
            (folder / "R").mkdir(parents=True)
            subprocess.run(["R", "CMD", "INSTALL", f"--library={folder / 'R'}", archive],
                           capture_output=True, check=True)


def packages(bench: Bench) -> None:
    print("Silva's fit from a data frame, with intervals, the Rt curve and every table")
    folder = bench.folder / "packages"
    install(folder)
    paths = {**os.environ, "R_LIBS": str(folder / "R"), "PYTHONPATH": str(folder)}
    programs = {"R": ["Rscript", str(HERE / "package.R")],
                "Python": ["/usr/bin/python3", str(HERE / "package.py")]}
    in_c = []
    runs: dict[str, list[dict[str, float]]] = {name: [] for name in programs}
    for _ in range(ROUNDS):  # in turn, so that all meet the same changes of the machine's speed
        in_c.append(in_process("whole", *SILVA).seconds)
        for name, words in programs.items():
            runs[name].append(json.loads(subprocess.check_output(words, env=paths)))
    show("C: epifit_fit_region alone", Result(in_process(*SILVA).seconds))
    show("C: loading, the model, the fit and its curve", Result(min(in_c)))
    for name, figures in runs.items():
        seconds = min(run["seconds"] for run in figures)
        show(name, Result(seconds))
        bench.verdicts.at_most("ms more than that work in C", 1000 * (seconds - min(in_c)), 2)
        bench.verdicts.at_most("MB more memory after 1,000 fits",
                               max(run["growth_bytes"] for run in figures) / 1e6, 1)
