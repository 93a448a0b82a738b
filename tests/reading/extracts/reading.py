"""Reading a sample that a test spells out."""

from textwrap import dedent

import pytest

from welch_xl.errors import InputError
from welch_xl.reading.extracts import Options, as_csv, read_extract


def extract(folder, content, table="inventory", *, weeks=(), planned=(), **options):
    path = folder / "sample.txt"
    path.write_bytes(content if isinstance(content, bytes) else dedent(content).lstrip("\n").encode())
    return read_extract(path, table, Options(**options), weeks=weeks, planned=planned)


def listed(*arguments, **options):
    """The rows that ``welch-xl read`` would print, on one line."""
    return " ".join(as_csv(extract(*arguments, **options)).splitlines()[1:])


def refusal(*arguments, **options):
    with pytest.raises(InputError) as caught:
        extract(*arguments, **options)
    return str(caught.value)
