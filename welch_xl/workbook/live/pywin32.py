"""What xlwings and pywin32 do on Windows outside any workbook."""

import atexit
import sys
from pathlib import Path

import xlwings as xw

_EXCEL_TYPE_LIBRARY = "00020813-0000-0000-C000-000000000046"


def spare_other_excels() -> None:
    """As Python ends, xlwings would kill each Excel with no workbook window, such as another program's."""
    if engine := getattr(xw, "_xlwindows", None):
        atexit.unregister(engine.cleanup)


def damaged_cache() -> Path | None:
    """pywin32's cached description of Excel, if files are gone from it. Nothing connects to Excel then."""
    if cache := getattr(sys.modules.get("win32com"), "__gen_path__", None):
        for folder in Path(cache).glob(f"{_EXCEL_TYPE_LIBRARY}*"):
            module = folder / "__init__.py"
            if folder.is_dir() and not (module.exists() and b"CLSIDToPackageMap" in module.read_bytes()):
                return folder
    return None
