"""Lists what a build of epifit makes public, one promise a line.

Usage: python3 tests/cli/interface.py SOURCE_FOLDER BUILD_FOLDER
"""
import csv
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

FIT = "datasets/brazil-covid19-weekly.csv --population 2e8 --observe cases --to 2020-07-29"
REGIONS = "examples/regions.csv --by region"
# Between them these write every result file and every key. Listings refer to them by name, so one
# is never changed: add another.
RUNS = {
    "fit": f"fit {FIT} --windows auto:2 --intervals bootstrap --replicates 40",
    "fit-profile": f"fit {FIT} --windows 1 --intervals profile",
    "fit-regions": f"fit {REGIONS} --windows 1",
    "compare": f"compare {FIT} --windows 1",
    "forecast": f"forecast {FIT} --scenario less:transmission=-30%",
    "forecast-regions": f"forecast {REGIONS} --layout mosqlimate",
    "backtest": f"backtest {FIT}",
    "backtest-regions": f"backtest {REGIONS} --horizon 1 --first-origin 2020-12-01",
    "rt-regions": f"rt {REGIONS}",
    "rt": "rt datasets/brazil-covid19-weekly.csv",
    "nowcast": "nowcast examples/sinan-dengue.csv --weekly",
    "report": "report examples/sinan-dengue.csv --weekly --windows 1",
    "simulate": "simulate --until 20",
    "reproduce": "reproduce"}
# These only print.
TABLES = {
    "read": f"read {REGIONS}",
    "indicators": "indicators datasets/bahia-covid19-weekly.csv --population 14873064",
    "observed": "simulate --until 20 --observed",
    "analyze": "analyze",
    "models": "models"}


def output_of(*words, cwd=None, source=None):
    done = subprocess.run(words, cwd=cwd, input=source, capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        raise AssertionError(f"{words} failed:\n{done.stderr[-4000:]}")
    return done.stdout


def split_declarations(code):
    """The parts of C code between the semicolons that no braces enclose."""
    depth = start = 0
    for mark in re.finditer(r"[{};]", code):
        depth += {"{": 1, "}": -1, ";": 0}[mark[0]]
        if mark[0] == ";" and depth == 0:
            yield " ".join(code[start:mark.start()].split()).replace("( ", "(")
            start = mark.end()


def without_parameter_names(declaration):
    return re.sub(r"(?:(?<=\w) |(?<=[ *]\*))(?!const\b)\w+(?=(\[\w*\])?[,)])", "", declaration)


def public_code(include):
    """The project's own part of the preprocessed epifit.h: its code, and the macros it defines."""
    text = output_of("cc", "-E", "-dD", "-I", include, include / "epifit" / "epifit.h")
    parts = re.split(r'(?m)^# \d+ "(.*)".*\n', text)[1:]
    text = "".join(code for name, code in zip(parts[::2], parts[1::2])
                   if name.startswith(str(include)))
    code = re.sub(r"(?m)^#.*|__attribute__\(\(.*?\)\)+", "", text).replace("_Bool", "bool")
    return code, re.findall(r"(?m)^#define (\w+) +\S", text)


def constant_values(include, names):
    prints = "".join(f'printf("%lld\\n", (long long){name});' for name in names)
    with tempfile.TemporaryDirectory() as folder:
        output_of("cc", "-I", include, "-x", "c", "-", "-o", f"{folder}/values",
                  source=f"#include <epifit/epifit.h>\nint main(void) {{ {prints} }}")
        return dict(zip(names, output_of(f"{folder}/values").split()))


def list_library(include):
    yield from (f"header {path.name}" for path in sorted(include.glob("epifit/*.h")))
    code, macros = public_code(include)
    yield from (f"macro {name}" for name in macros)
    constants = {}
    for declaration in split_declarations(code):
        body = re.fullmatch(r"(?:typedef )?(struct|enum) ?(\w*) ?\{(.*)\} ?(\w*)", declaration)
        if not body:
            word = "type" if declaration.startswith("typedef") else "function"
            yield f"{word} {without_parameter_names(declaration)}"
        elif body[1] == "struct":
            for place, field in enumerate(split_declarations(body[3]), 1):
                yield f"field {body[4] or body[2]} {place} {without_parameter_names(field)}"
        else:
            kind = f"enum {body[4]}" if body[4] else "constant"
            constants.update({name: kind for name in re.findall(r"(?:^|,) *(\w+)", body[3])})
    for name, value in constant_values(include, list(constants)).items():
        yield f"{constants[name]} {name} {value}"


def list_commands(build):
    """From the bash completion, which the build writes from the table of options."""
    script = (build / "epifit.bash").read_text()
    pattern = r"(?ms)^    (\w+)\)\n +options='(.*?)'(.*?)esac"
    for command, options, cases in re.findall(pattern, script):
        yield f"command {command}"
        choices = dict(re.findall(r"(\S+)\) words='(.*?)'", cases))
        yield from (f"operand {command} {word}" for word in choices["*"].split())
        for option in options.split():
            yield f"{'option' if option in choices else 'flag'} {command} {option}"
            yield from (f"choice {command} {option} {word}"
                        for word in choices.get(option, "").split())


def list_columns(name, text):
    header = next(csv.reader(text.splitlines()))
    return (f"column {name} {place} {column}" for place, column in enumerate(header, 1))


def key_paths(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from key_paths(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from key_paths(item, f"{path}[]")


def list_folder(run, folder):
    for path in sorted(folder.rglob("[!.]*.*")):
        name = f"{run}/{path.relative_to(folder)}"
        yield f"file {name}"
        if path.suffix == ".csv":
            yield from list_columns(name, path.read_text(encoding="utf-8"))
        elif path.suffix == ".json":
            keys = key_paths(json.loads(path.read_bytes()))
            yield from (f"key {path.name} {key}" for key in keys)


def list_results(source, build):
    for name, words in {**RUNS, **TABLES}.items():
        with tempfile.TemporaryDirectory() as folder:
            output = ["--plots", "none", "--out", folder] if name in RUNS else []
            printed = output_of(build / "epifit", *words.split(), "--format", "csv", *output,
                                cwd=source)
            yield from list_columns(f"{name}/stdout", printed)
            yield from list_folder(name, Path(folder))


def list_notes(source):
    catalogs = "".join(path.read_text(encoding="utf-8") for path in source.rglob("messages.txt"))
    codes = re.findall(r"(?m)^(?:reading|assumption|method|warning) (\w+)", catalogs)
    return (f"note {code}" for code in sorted(codes))


def list_interface(source, build):
    return list(dict.fromkeys([*list_library(source / "include"), *list_commands(build),
                               *list_results(source, build), *list_notes(source / "src")]))


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    print(*list_interface(*(Path(word).resolve() for word in sys.argv[1:])), sep="\n")
