import os
import stat

import pytest

from trawlplan.data.writing.saving import check_output, save
from trawlplan.model import UsageError

posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX links and permissions")


@pytest.fixture
def inputs(tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder" / "Quotas.csv").write_text("x")
    (tmp_path / "case.xlsx").write_text("x")
    return [tmp_path / "case.xlsx", str(tmp_path / "folder")]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("case.xlsx", "is an input"),
        ("CASE.XLSX", "is an input"),
        ("folder/../case.xlsx", "is an input"),
        ("folder/quotas.csv", "is an input"),
        (".", "is a folder"),
        ("absent/plan.xlsx", "no folder"),
        ("case.xlsx/plan.xlsx", "no folder"),
        ("nul\0.xlsx", "cannot be written"),
    ],
)
def test_refused_outputs(name, words, inputs, tmp_path):
    with pytest.raises(UsageError, match=words):
        check_output(tmp_path / name, inputs)


@posix_only
@pytest.mark.parametrize("make_link", [os.symlink, os.link])
def test_a_link_to_an_input_is_refused(make_link, inputs, tmp_path):
    make_link(tmp_path / "folder" / "Quotas.csv", tmp_path / "plan.xlsx")
    with pytest.raises(UsageError, match="is an input"):
        check_output(tmp_path / "plan.xlsx", inputs)


@pytest.mark.skipif(os.name == "nt" or os.geteuid() == 0, reason="needs permissions that bind")
def test_a_read_only_folder_is_refused(tmp_path):
    tmp_path.chmod(0o500)
    with pytest.raises(UsageError, match="cannot be written"):
        check_output(tmp_path / "plan.xlsx", [])


def test_checking_leaves_no_trace(inputs, tmp_path):
    before = sorted(tmp_path.rglob("*"))
    check_output(tmp_path / "folder" / "план.xlsx", inputs)
    check_output(tmp_path / "case.xlsx", [])
    assert (sorted(tmp_path.rglob("*")), (tmp_path / "case.xlsx").read_text()) == (before, "x")


def test_a_locked_file_is_left_and_a_free_name_taken(tmp_path, monkeypatch):
    def replace_as_on_windows(source, target, replace=os.replace):
        if target.name == "plan.xlsx":
            raise PermissionError(13, "Access is denied")
        replace(source, target)

    for name in ("plan.xlsx", "plan (2).xlsx"):
        (tmp_path / name).write_bytes(b"old")
    monkeypatch.setattr(os, "replace", replace_as_on_windows)
    assert save(tmp_path / "plan.xlsx", b"new") == tmp_path / "plan (3).xlsx"
    saved = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert saved == {"plan.xlsx": b"old", "plan (2).xlsx": b"old", "plan (3).xlsx": b"new"}


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def fail(_descriptor):
        raise OSError(28, "No space left on device")

    path = save(str(tmp_path / "plan.xlsx"), b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(UsageError, match="No space left"):
        save(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


@posix_only
def test_permissions_are_ordinary_or_kept(tmp_path):
    (tmp_path / "ordinary").touch()
    path = save(tmp_path / "plan.xlsx", b"old")
    assert path.stat().st_mode == (tmp_path / "ordinary").stat().st_mode
    path.chmod(0o640)
    assert stat.S_IMODE(save(path, b"new").stat().st_mode) == 0o640


@posix_only
def test_a_link_and_a_pipe_are_written_through(tmp_path):
    (tmp_path / "link").symlink_to(tmp_path / "real")
    save(tmp_path / "link", b"plan")
    assert (tmp_path / "real").read_bytes() == b"plan"
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        save(tmp_path / "pipe", b"plan")
        assert pipe.read() == b"plan"
