"""An extract's quantities: one decimal mark, one kind of sign and one scale for all of them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from welch_xl.errors import InputError
from welch_xl.limits import LARGEST_NUMBER
from welch_xl.reading.cells.grid import Cell, CellError, shown
from welch_xl.reading.cells.numbers import NumberReader, readings
from welch_xl.reading.extracts.forms.source import Source
from welch_xl.reading.extracts.layout import Layout
from welch_xl.reading.extracts.marks import NO_NUMBER
from welch_xl.reading.extracts.options import Options, setting

_WITH_UNIT = re.compile(r"(.*[\d)-]) +(?!CR\b)([A-Z]{1,5})", re.IGNORECASE)
_OVERPUNCHED = re.compile(r"\d*[{}A-R]")
_ONES = str.maketrans("23456789", "1" * 8)
_MARK_NAMES = {".": "point", ",": "comma"}


class OpenMarkError(InputError):
    """The quantities read as well with a decimal point as with a decimal comma."""


@dataclass(frozen=True)
class Quantities:
    values: dict[Cell, float]  # blank cells are left out
    faults: dict[Cell, str]  # why a cell is no quantity: 'is "ten", not a number'
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_quantities(cells: Iterable[Cell], source: Source, layout: Layout, options: Options) -> Quantities:
    distinct = set(cells)
    texts = _without_unit({cell: cell.strip() for cell in distinct if isinstance(cell, str) and cell.strip()})
    # Texts of one shape read alike, so the few shapes decide for the whole column.
    shapes = {cell: text.translate(_ONES) for cell, text in texts.items()}
    host = _is_overpunched(set(shapes.values()), options)
    found = {shape: readings(shape, host=host) if "%" not in shape else {} for shape in set(shapes.values())}
    examples = {shape: texts[cell] for cell, shape in shapes.items()}
    count = sum(bool(found[shape]) for shape in shapes.values())
    scaled = layout.quantities[0] in source.scaled
    # A described field is never grouped in thousands, so what it holds is its decimal mark.
    described = next(
        (mark for shape in sorted(found) if found[shape] for mark in ".," if scaled and mark in shape), ""
    )
    mark, warnings = _decimal_mark(found, examples, count, source, options.mark or described)
    plain = {shape for shape in found if mark in found[shape] and re.fullmatch(r"-?[\d.,]*\d", shape)}
    grouping = "," if mark == "." else "."
    values: dict[Cell, float] = {}
    faults: dict[Cell, str] = {}
    for cell, text in texts.items():
        if shapes[cell] in plain:
            values[cell] = float(text.replace(grouping, "").replace(",", "."))
        elif found[shapes[cell]] and mark in (read := readings(text, host=host)):
            values[cell] = read[mark]
        elif found[shapes[cell]]:
            faults[cell] = f"is {shown(text)}, not a number with a decimal {_MARK_NAMES[mark]}"
        elif NO_NUMBER.fullmatch(text) and not text.strip("+*#"):
            faults[cell] = f"is {shown(text)}, an overflow: the number was too wide to print"
        else:
            faults[cell] = f"is {shown(text)}, not a number"
    read_typed = NumberReader(())
    for typed in distinct - texts.keys():
        try:
            if (value := read_typed(typed)) is not None:
                values[typed] = value
        except CellError as error:
            faults[typed] = str(error)
    notes = [f"decimal {_MARK_NAMES[mark]}"] if any(re.search("[.,]", s) for s in found if found[s]) else []
    notes += ["signs overpunched"] if host else []
    written = next((examples[shape] for shape in sorted(found) if found[shape] and mark in shape), None)
    if options.decimals and not (scaled and (described or not count)):
        _refuse_written_decimals(written or next((v for v in values.values() if not v.is_integer()), None))
        values = {cell: value / 10**options.decimals for cell, value in values.items()}
        notes.append(f"{options.decimals} implied decimals")
    for large in [cell for cell, value in values.items() if abs(value) > LARGEST_NUMBER]:
        del values[large]
        faults[large] = f"is {shown(large)}, too large for a quantity"
    return Quantities(values, faults, tuple(notes), warnings)


def _without_unit(texts: dict[str, str]) -> dict[str, str]:
    """``4,602 CS`` is a quantity if no other unit is used. ``K`` and ``M`` would be multipliers."""
    split = {
        cell: match
        for cell, text in texts.items()
        if text[-1].isalpha() and (match := _WITH_UNIT.fullmatch(text)) and readings(match[1])
    }
    units = {match[2].upper() for match in split.values()}
    if len(units) != 1 or units & {"K", "M", "MM"}:
        return texts
    return texts | {cell: match[1] for cell, match in split.items()}


def _is_overpunched(shapes: set[str], options: Options) -> bool:
    """Overpunch stands among bare digits. ``5K`` or ``2L`` alone is more likely a size than -52 or -23."""
    signs = {shape[-1] for shape in shapes if _OVERPUNCHED.fullmatch(shape) and (shape[1:] or shape in "{}")}
    if not signs or any(re.fullmatch(r"-[\d.,]+|[\d.,]+-|\d*[.,]\d+", shape) for shape in shapes):
        return False
    zoned = options.decimals > 0 or any(re.match(r"0\d", shape) for shape in shapes)
    return zoned or bool(signs - set("GKLM"))


def _decimal_mark(
    found: dict[str, dict[str, float]], examples: dict[str, str], count: int, source: Source, given: str
) -> tuple[str, tuple[str, ...]]:
    """The mark that the site gave, that the column proves, or that its form implies; and any warning."""
    if given:
        return given, ()
    proofs = {next(iter(found[shape])): examples[shape] for shape in sorted(found) if len(found[shape]) == 1}
    doubtful = sorted(shape for shape in found if len(set(found[shape].values())) > 1)
    remedy = f"Choose point or comma in {setting('decimal-mark')}."
    if len(proofs) > 1:
        raise InputError(
            f"the quantities mix a decimal point, as in {shown(proofs['.'])}, with a decimal comma, "
            f"as in {shown(proofs[','])}. {remedy}"
        )
    if proofs or not doubtful:
        return next(iter(proofs), "."), ()
    if source.grid.decimal_mark:
        return source.grid.decimal_mark, ()
    separators = {mark for shape in doubtful for mark in _MARK_NAMES if mark in shape}
    bare = [abs(read["."]) for shape, read in found.items() if read and not re.search("[.,]", shape)]
    # Beside 483, 13,570 is grouped, unless a few numbers just happen to need three decimals.
    grouped = source.formatted or count > 4 or any(shape.endswith("0") for shape in doubtful)
    if len(separators) == 1 and 0 < max(bare, default=0) < 1000 and grouped:
        return "," if "." in separators else ".", ()
    example = examples[doubtful[0]]
    point, comma = (shown(value) for value in readings(example).values())
    if source.english and separators == {","} and not all(",000" in shape for shape in doubtful):
        return ".", (f"{shown(example)} was read as {point}, though no row proves it. {remedy}",)
    raise OpenMarkError(
        f"the quantity {shown(example)} is {point} with a decimal point and {comma} with a decimal comma, "
        f"and no row shows which is meant. {remedy}"
    )


def _refuse_written_decimals(example: Cell) -> None:
    if example is not None:
        raise InputError(
            f"the quantity {shown(example)} has its decimals written, so no more can be implied. "
            f"Clear {setting('decimals')}, or export whole numbers."
        )
