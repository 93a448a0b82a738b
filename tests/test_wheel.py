import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.benchmarks import wheels


def test_the_wheel_alone_writes_the_example_and_builds_the_add_in(tmp_path):
    (wheel,) = WheelBuilder(str(Path(__file__).parent.parent)).build(
        directory=str(tmp_path), versions=["standard"]
    )
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    for words in (["new", "plant.xlsx", "--example"], ["build-addin", "welch_xl.xlam"]):
        # -m looks in the current folder first, so this runs the unpacked wheel and not the checkout.
        subprocess.run(
            [sys.executable, "-m", "welch_xl", *words], cwd=tmp_path, check=True, capture_output=True
        )
        assert zipfile.is_zipfile(tmp_path / words[1])


@pytest.mark.parametrize("platform", wheels.PLATFORMS)
def test_the_python_that_a_plan_advises_brings_numba_once(platform):
    wanted = wheels.wanted_on(platform, "3.13", wheels.dependencies())
    assert sum(requirement.startswith("numba") for requirement in wanted) == 1
