import pytest
from click.testing import CliRunner

from welch_xl.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs ``welch-xl`` in an empty folder. A traceback fails the test."""
    monkeypatch.chdir(tmp_path)
    return lambda *words: CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
