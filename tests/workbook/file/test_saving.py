import errno
import os
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from welch_xl.errors import InputError
from welch_xl.workbook.file.saving import check_writable, refuse_input, write_whole

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX links, modes and limits")


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "plan.xlsx"
    path.write_bytes(b"last week")
    return path


def test_replaces_the_earlier_file_and_leaves_nothing_else(earlier):
    write_whole(b"this week", earlier)
    assert earlier.read_bytes() == b"this week"
    assert list(earlier.parent.iterdir()) == [earlier]


@posix
def test_keeps_the_earlier_files_mode_and_links_to_it(earlier):
    earlier.chmod(0o640)
    link = earlier.with_name("latest.xlsx")
    link.symlink_to(earlier)
    write_whole(b"this week", link)
    assert link.is_symlink()
    assert earlier.read_bytes() == b"this week"
    assert stat.S_IMODE(earlier.stat().st_mode) == 0o640


@pytest.mark.parametrize(
    ("owner", "step", "error", "words"),
    [
        (os, "fsync", OSError(errno.ENOSPC, "No space left on device"), "the disk is full"),
        (Path, "replace", PermissionError(errno.EACCES, "Access is denied"), "open in Excel"),
        (Path, "replace", OSError(errno.EIO, "Input/output error"), "Input/output error"),
    ],
)
def test_a_failed_write_is_explained_and_changes_nothing(earlier, monkeypatch, owner, step, error, words):
    def fail(*_):
        raise error

    monkeypatch.setattr(owner, step, fail)
    with pytest.raises(InputError, match=words):
        write_whole(b"this week", earlier)
    assert earlier.read_bytes() == b"last week"
    assert list(earlier.parent.iterdir()) == [earlier]


def write_template_after(preparation, path):
    script = f"""
import os, resource, sys
from welch_xl.errors import InputError
from welch_xl.report import input_sheets
from welch_xl.workbook.file.write import write_sheets
from workbook_templates import example_tables
{preparation}
try:
    write_sheets(input_sheets(example_tables()), sys.argv[1])
except InputError as error:
    print(error)
"""
    return subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)


@posix
def test_a_kill_while_writing_leaves_the_earlier_workbook(earlier):
    finished = write_template_after("os.fsync = lambda _: os.kill(os.getpid(), 9)", earlier)
    assert finished.returncode == -9
    assert earlier.read_bytes() == b"last week"


@posix
def test_running_out_of_room_gives_one_message_and_no_traceback(earlier):
    finished = write_template_after("resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))", earlier)
    assert "Nothing was changed" in finished.stdout
    assert finished.stderr == ""
    assert earlier.read_bytes() == b"last week"
    assert list(earlier.parent.iterdir()) == [earlier]


@posix
@pytest.mark.parametrize("lock", ["~$plan.xlsx", ".~lock.plan.xlsx#"])
def test_a_workbook_that_is_open_is_left_alone(earlier, lock):
    earlier.with_name(lock).touch()
    with pytest.raises(InputError, match="open in Excel"):
        write_whole(b"this week", earlier)
    assert earlier.read_bytes() == b"last week"


@pytest.mark.parametrize(("name", "words"), [("gone/plan.xlsx", "there is no folder"), (".", "is a folder")])
def test_a_place_that_cannot_hold_a_file_is_named(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        check_writable(tmp_path / name)


def test_the_input_is_refused_by_any_name(earlier):
    folder = earlier.parent
    os.link(earlier, folder / "same.xlsx")
    (folder / "items.csv").touch()
    for path, source in [(folder / "same.xlsx", earlier), (folder / "items.csv", folder), (folder, folder)]:
        with pytest.raises(InputError, match="this is the input"):
            refuse_input(path, source)
    refuse_input(folder / "new.xlsx", earlier)
    refuse_input(earlier, folder)
