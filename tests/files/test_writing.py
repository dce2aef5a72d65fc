import csv
import errno
import os

import pandas as pd
import pytest

import salmonbook as sb
from salmonbook._cli import main
from tests.notices import refuses

ROWS = pd.DataFrame({"count": [1]})
posix = pytest.mark.skipif(os.name == "nt", reason="Windows has other links, pipes and permissions")


def test_text_stays_text_and_numbers_stay_numbers(tmp_path):
    names = ["=1+1", "+Creek", "-Creek", "@Mouth", " =1", "-7.4", "Rivière, haut\rbas"]
    rows = pd.DataFrame({"=name": names, "count": -4}, index=pd.Index(names, name="stream"))
    sb.write_csv(rows, tmp_path / "out.csv")
    with open(tmp_path / "out.csv", encoding="utf-8", newline="") as file:
        header, *written = csv.reader(file)
    assert header == ["stream", "'=name", "count"]
    safe = ["'" + name for name in names[:5]] + names[5:]
    assert written == [[name, name, "-4"] for name in safe]


def test_a_file_is_replaced_only_when_asked(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("mine")
    with refuses("file-exists: overwrite=True", FileExistsError):
        sb.write_csv(pd.DataFrame({"count": [1]}), path)
    assert path.read_text() == "mine"
    sb.write_csv(pd.DataFrame({"count": [1]}), path, overwrite=True)
    assert path.read_text() == "count\n1\n"


def test_a_file_for_excel_marks_its_encoding_and_reads_back(tmp_path):
    rows = pd.DataFrame({"stream": ["Rivière"], "date": ["2024-08-01"], "count": [4]})
    sb.write_csv(rows, tmp_path / "out.csv", excel=True)
    assert (tmp_path / "out.csv").read_bytes().startswith(b"\xef\xbb\xbfstream,")
    assert sb.read(tmp_path / "out.csv", "surveys")["stream"].tolist() == ["Rivière"]


@pytest.fixture
def full_disk(monkeypatch):
    """Only the first bytes of a file reach the disk."""

    def fsync(file):
        os.ftruncate(file, 3)
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)


@pytest.mark.parametrize("old", [{}, {"out.csv": b"mine"}], ids=["new", "replaced"])
def test_a_write_that_fails_part_way_changes_nothing(tmp_path, full_disk, old):
    for name, content in old.items():
        (tmp_path / name).write_bytes(content)
    with refuses("not-saved: out.csv", OSError):
        sb.write_csv(ROWS, tmp_path / "out.csv", overwrite=True)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == old


@pytest.mark.parametrize("name", ["page.html", "00-welcome.ipynb"])
def test_a_command_names_the_file_that_it_could_not_save(tmp_path, full_disk, capsys, name):
    old = tmp_path / name
    old.write_text("mine")
    workup = ["workup", sb.template("strata"), "--kind=strata", "--html", old]
    command = workup if name == "page.html" else ["chapters", tmp_path]
    assert main([*map(str, command), "--overwrite"]) == 1
    assert str(old) in capsys.readouterr().err and old.read_text() == "mine"


def test_a_missing_folder_is_still_pythons_own_error(tmp_path):
    with refuses("not-saved: out.csv", FileNotFoundError):
        sb.write_csv(ROWS, tmp_path / "nowhere" / "out.csv")


@posix
def test_a_table_is_saved_through_a_link_and_a_chapter_in_its_place(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "api.md"
    link.symlink_to(real)
    with refuses("file-exists", FileExistsError):
        sb.write_csv(ROWS, link)
    real.touch(0o600)
    sb.write_csv(ROWS, link, overwrite=True)
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o600
    assert main(["chapters", str(tmp_path), "--overwrite"]) == 0
    assert not link.is_symlink() and real.read_text() == "count\n1\n"


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        sb.write_csv(ROWS, tmp_path / "pipe", overwrite=True)
        assert pipe.read() == b"count\r\n1\r\n"
