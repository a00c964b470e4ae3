"""What the files of src/ may include, so that data flows one way and ports need only platform/."""
import graphlib
import re
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"
# ISO C11, less what would tie the library to a process's signals, locale or threads.
ISO_C = set("assert complex ctype errno fenv float inttypes limits math setjmp stdalign stdarg "
            "stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string time".split())
LIBRARIES = r"(epifit/\w+|gsl/\w+|nlopt|utf8proc|zip|zlib|expat|csv)\.h"
# Each folder may include these, and whatever they may.
BELOW = {
    "platform": [],
    "base": ["platform"],
    "observation": ["base"],
    "loader": ["observation"],
    "model": ["base"],
    "solver": ["model"],
    "optimizer": ["solver", "observation"],
    "rt": ["solver", "observation"],
    "batch": ["optimizer", "rt"],
    "forecast": ["batch"],
    "reporter": ["forecast"],
    "reproduce": ["reporter"],
    "commands": ["reproduce", "loader"],
    "call": ["commands"],
}
# Beside the public interface. The last two load from memory, and let a caller stop the work.
FOR_THE_COMMANDS = r"(cli|commands|platform|base)/.*|(loader/(load|formats/formats)|model/model)\.h"

FILES = {path.relative_to(SOURCE).as_posix(): path.read_text(encoding="utf-8")
         for path in sorted(SOURCE.rglob("*.[ch]"))}


def includes(opening):
    pattern = re.compile(rf'^\s*#\s*include\s*{opening}([^">]+)', re.MULTILINE)
    return [(file, header) for file, text in FILES.items() for header in pattern.findall(text)]


def top(file):
    return file.partition("/")[0]


def reach(folder):
    return {folder}.union(*map(reach, BELOW[folder]))


def cycle(edges):
    sorter = graphlib.TopologicalSorter()
    for user, used in edges:
        if user != used:
            sorter.add(user, used)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        return " -> ".join(reversed(error.args[1]))
    return None


class Layers(unittest.TestCase):
    maxDiff = None

    def test_the_search_finds_includes_and_cycles(self):
        self.assertIn(("platform/files.c", "unistd.h"), includes("<"))
        self.assertIn(("platform/files.c", "platform/files.h"), includes('"'))
        self.assertIsNotNone(cycle([("a", "b"), ("b", "c"), ("c", "a")]))

    def test_only_platform_includes_the_system(self):
        self.assertEqual([], [(file, header) for file, header in includes("<")
                              if top(file) != "platform" and header[:-2] not in ISO_C
                              and not re.fullmatch(LIBRARIES, header)])

    def test_nothing_asks_for_extensions_by_itself(self):
        self.assertEqual([], [file for file, text in FILES.items()
                              if re.search(r"#\s*(define\s+_\w+_SOURCE|pragma\s+omp)", text)])

    def test_data_flows_one_way(self):
        self.assertEqual([], [(file, header) for file, header in includes('"')
                              if top(file) != "cli" and top(header) not in reach(top(file))])

    def test_the_commands_use_the_public_interface(self):
        self.assertEqual([], [(file, header) for file, header in includes('"')
                              if top(file) in ("cli", "commands")
                              and not re.fullmatch(FOR_THE_COMMANDS, header)])

    def test_the_library_leaves_signals_and_the_terminal_to_the_command(self):
        self.assertEqual([], [file for file, header in includes('"')
                              if header == "platform/program.h"
                              and top(file) not in ("cli", "platform")])

    def test_the_library_never_takes_a_notes_code_for_its_text(self):
        """epifit_note_text cannot report a lack of memory; ef_note_message needs none."""
        self.assertEqual([], [file for file, text in FILES.items() if "epifit_note_text(" in text
                              and top(file) != "cli" and file != "base/notes.c"])

    def test_no_cycle_between_files(self):
        self.assertIsNone(cycle(includes('"')))

    def test_no_cycle_between_folders(self):
        """A generated messages.h includes only base, so it closes no cycle."""
        self.assertIsNone(cycle((file.rpartition("/")[0], header.rpartition("/")[0])
                                for file, header in includes('"') if header in FILES))

    def test_no_type_name_means_two_things(self):
        homes = {}
        for file, text in FILES.items():
            for name in re.findall(r"^(?:\}|typedef [^;{(]*?) \**(\w+);", text, re.MULTILINE):
                homes.setdefault(name, set()).add(file)
        self.assertIn("ef_buffer", homes)
        self.assertEqual({}, {name: files for name, files in homes.items() if len(files) > 1})
