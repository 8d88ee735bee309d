"""No command costs the user a file."""

import os
from pathlib import Path

import pytest

import fivestep as fs
from interop.outputs import remove_own_outputs, write_files
from tests.helpers.models import shaking, small_frame, small_project


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.glob("[!.]*") if path.is_file()}


@pytest.mark.parametrize(
    ("to", "out"), [("dxf", "nodes.csv"), ("dxf", "project.toml"), ("csv", ".")]
)
@pytest.mark.parametrize("source", [".", "nodes.csv"])
def test_a_file_that_the_project_reads_is_never_replaced(school, to, out, source):
    before = contents(school)
    with pytest.raises(fs.InputError, match=r"never replaced|model itself"):
        fs.export(school / source, to, school / out)
    assert contents(school) == before


def test_only_the_user_s_own_work_gets_a_backup(tmp_path, caplog):
    target = tmp_path / "frame.dxf"
    target.write_text("mine")
    write_files({target: "first"})
    assert "frame.dxf.bak" in caplog.text
    write_files({target: "second"})
    target.write_text("edited")
    write_files({target: "third"})
    assert contents(tmp_path) == {
        "frame.dxf": b"third",
        "frame.dxf.bak": b"mine",
        "frame.dxf.2.bak": b"edited",
    }


def test_only_what_is_still_as_written_is_removed(tmp_path):
    kept, edited, foreign = (tmp_path / name for name in "abc")
    write_files({kept: "1", edited: "2"})
    edited.write_text("3")
    foreign.write_text("4")
    assert remove_own_outputs([kept, edited, foreign]) == [edited, foreign]
    assert not kept.exists()


def test_a_file_that_is_held_open_leaves_all_as_they_were(tmp_path, monkeypatch):
    write_files({tmp_path / "report.html": "old", tmp_path / "schedule.xlsx": "old"})
    before, replace = contents(tmp_path), Path.replace

    def as_on_windows(self, target):
        if Path(target).suffix == ".xlsx":
            raise PermissionError(13, "Access is denied")
        return replace(self, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(fs.InputError, match=r"schedule\.xlsx.*open in Excel"):
        write_files(
            {tmp_path / name: "new" for name in ("report.html", "new.csv", "schedule.xlsx")}
        )
    assert contents(tmp_path) == before
    assert not list(tmp_path.glob(".*.tmp"))


@pytest.mark.slow
def test_a_second_tune_spares_notes_and_edits(tmp_path):
    project = small_project(small_frame(bays_y=()), records=[shaking(1.0)])
    fs.tune(project, out=tmp_path)
    (tmp_path / "devices.txt").write_text("my notes")
    edited = (tmp_path / "project.toml").read_text() + "# mine\n"
    (tmp_path / "project.toml").write_text(edited)
    fs.tune(project, out=tmp_path)
    assert (tmp_path / "devices.txt").read_text() == "my notes"
    assert (tmp_path / "project.toml.bak").read_text() == edited


@pytest.mark.slow
def test_histories_that_no_longer_match_are_pruned(tmp_path):
    def stored(seed):
        project = small_project(small_frame(bays_y=()), records=[shaking(1.0, seed=seed)])
        fs.verify(project, out=tmp_path, engine="condensed")
        return set(os.listdir(tmp_path / "histories"))  # noqa: PTH208

    first = stored(0)
    (tmp_path / "histories/notes.txt").write_text("mine")
    second = stored(1)
    assert first and "notes.txt" in second and not first & second
