import sys
from importlib.util import find_spec, module_from_spec
from unittest import mock

import pytest


def private_copy(name, fakes):
    """One of xlwings' modules, loaded over fakes of the system's libraries. No real Excel can hear of it."""
    spec = find_spec(name)
    module = module_from_spec(spec)
    with pytest.MonkeyPatch.context() as patch, mock.patch("atexit.register"):
        for library, fake in fakes.items():
            patch.setitem(sys.modules, library, fake)
        spec.loader.exec_module(module)
    return module
