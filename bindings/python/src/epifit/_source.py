"""What a result was made from, kept so that predict() forecasts from the very same."""
from __future__ import annotations

import functools
import hashlib
import os
from collections.abc import Mapping

from . import _library, _request, _tables, _values
from ._errors import DataError
from ._request import Entry


def _plain(option: str) -> str:
    return option.replace("-", "_").removesuffix("_")


@functools.cache
def _options_of(command: str) -> dict[str, str]:
    """Each option, with the form of its value."""
    table = _library.run(command, _request.options({"help": True}))["options"]
    return {_plain(name): value or "" for name, value
            in zip(_tables.texts(table, "name"), _tables.texts(table, "value"))}


def _checksum(path: str) -> bytes | None:
    """None for what cannot be read again, such as a pipe."""
    if path == "-" or not os.path.isfile(path):
        return None
    digest = hashlib.sha256()
    try:
        with open(path, "rb") as file:
            while block := file.read(1 << 20):
                digest.update(block)
    except OSError:
        return None
    return digest.digest()


def _file_in(option: str | None, text: str) -> str | None:
    """The path of the file that the library will read for this text, if any."""
    if option is None:
        return text if os.path.exists(text) else text.rpartition("@")[0] or text  # FILE@DATE
    if not os.path.exists(text):
        return None
    if option == "model":  # a built-in one comes before a file of its name
        built_in = _tables.texts(_library.run("models", [])["models"], "model")
        return None if text.lower() in built_in else text
    return text


class Source:
    """The entries of a call, with whole paths, and the checksums of their files."""

    def __init__(self, command: str, entries: list[Entry]) -> None:
        self._checksums: dict[str, bytes | None] = {}
        forms = _options_of(command)
        self._entries = [
            self._with_files(entry) if not entry.is_column and entry.kind == _values.TEXTS
            and (entry.option is None or "FILE" in forms.get(_plain(entry.option), "")) else entry
            for entry in entries]

    def _with_files(self, entry: Entry) -> Entry:
        texts = _values.texts_in(_values.Array(entry.kind, entry.content))
        for position, text in enumerate(texts):
            if path := _file_in(entry.option, text):
                folder = "" if os.path.isabs(path) else os.getcwd()
                self._checksums[os.path.join(folder, path)] = _checksum(path)
                texts[position] = os.path.join(folder, text)
        return entry._replace(content=_values.of_texts(texts).content)

    def for_forecast(self, options: Mapping[str, object]) -> list[Entry]:
        """Files are written only if `options` ask for them."""
        carried = _options_of("forecast").keys() - {"out", "shard", *map(_plain, options)}
        entries = [entry for entry in self._entries
                   if entry.option is None or _plain(entry.option) in carried]
        used = b"".join(entry.content for entry in entries if not entry.is_column)
        for path, checksum in self._checksums.items():
            if os.fsencode(path) in used and (checksum is None or checksum != _checksum(path)):
                raise DataError(
                    "the file has changed or gone since this result was made", "file_changed",
                    "call forecast() for the data as it is now, or make the result again",
                    file=path)
        return entries + _request.options(options)
