version: str

# An entry is (is_column, option, name, type, values), as epifit_call_add_column or epifit_call_set
# takes them. Its values are C doubles, or texts that each end in a zero byte. Each table comes
# back as its columns: (name, (type, values)), where the values are C doubles or a list of texts.
def run(
    command: str,
    entries: tuple[tuple[bool, str | None, str | None, int, bytes], ...],
    handles_signals: bool,
    /,
) -> dict[str, list[tuple[str, tuple[int, bytes | list[str | None]]]]]: ...
