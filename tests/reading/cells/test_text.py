import pytest

from welch_xl.errors import InputError
from welch_xl.reading.cells.text import decode

TABLE = "Item;Name;Stock\n1001;{};12\n1002;{};7\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp037", "cp1140"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(encoding, line_end):
    text = TABLE.format("Crème", "A|B")
    decoded = decode((text.replace("\n", line_end) + "\x1a").encode(encoding), "a.csv")
    assert (decoded.text, decoded.guessed) == (text, False)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Crème brûlée €", "Größe"]),
        ("cp1250", ["Sok jabłkowy", "Śliwka węgierka"]),
        ("cp850", ["Crème brûlée", "Größe"]),
        ("mac_roman", ["Crème brûlée", "Größe"]),
        ("cp1251", ["Сок яблочный осветлённый", "Нектар вишнёвый"]),
        ("cp932", ["りんごジュース", "みかんの缶詰"]),
    ],
)
def test_legacy_code_pages_are_guessed_and_say_so(encoding, names):
    decoded = decode(TABLE.format(*names).encode(encoding), "a.csv")
    assert (decoded.text, decoded.guessed) == (TABLE.format(*names), True)


def test_the_hosts_line_end():
    assert decode(b"\xc1\x6b\xf1\x15\xc2\x6b\xf2\x15", "a").text == "A,1\nB,2\n"


@pytest.mark.parametrize("data", [bytes(range(256)), "004810    ".encode("cp037") + b"\x00\x46\x0c"])
def test_binary_fields_are_refused(data):
    with pytest.raises(InputError, match=r"a\.dat: .*text export"):
        decode(data, "a.dat")
