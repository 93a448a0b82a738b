"""A workbook's input tables, clean and typed but not yet checked against each other."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from welch_xl.errors import Fault
from welch_xl.model.plan import StoredPlan
from welch_xl.reading.cells.grid import Table
from welch_xl.reading.detect.block import Block
from welch_xl.reading.detect.fields import TableSchema
from welch_xl.reading.tables.matrix import Matrix
from welch_xl.reading.tables.schema import SCHEMAS
from welch_xl.reading.tables.sheets import MATRICES


@dataclass(frozen=True)
class Book:
    """Where there are ``faults``, a table may be absent and a cell spoiled."""

    blocks: Mapping[TableSchema, Block]  # every table but the matrices
    matrices: Mapping[tuple[str, str], Matrix | None]  # by table and line; "" is every line
    sheet_names: Mapping[TableSchema, str]  # also of a table that could not be read
    last_plan: StoredPlan | None
    faults: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
    version: int  # the format version that it was read as
    scenario_faults: tuple[Fault, ...] = ()  # not among ``faults``, since they stop no plan

    def with_block(self, schema: TableSchema, block: Block) -> "Book":
        return replace(self, blocks={**self.blocks, schema: block})

    def concerns(self, fault: Fault, schema: TableSchema) -> bool:
        """Whether a fault or warning is about the table's sheet, or about its absence."""
        return fault.place is not None and fault.place.sheet == self.sheet_names.get(schema, schema.name)

    def matrices_of(self, line: str) -> list[Matrix]:
        """The line's costs and hours, from its own sheets where it has them; none if either is faulty."""
        found = [
            self.matrices.get((schema.name, line), self.matrices.get((schema.name, "")))
            for schema in MATRICES
        ]
        return [matrix for matrix in found if matrix] if all(found) else []

    def tables(self) -> tuple[Table, ...]:
        """The tables to write out, in the order of a workbook's sheets."""
        named = [(schema.name, block) for schema, block in self.blocks.items()]
        named += [(name, matrix.block) for (name, _), matrix in self.matrices.items() if matrix]
        return tuple(block.table() for schema in SCHEMAS for name, block in named if name == schema.name)
