"""Saves as editors make them."""

import os

import pytest

from deepbeam.live import watch


def in_place(desk, text):
    desk.file.write_text(text)


def by_renaming(desk, text):
    desk.file.with_suffix(".tmp").write_text(text)
    os.replace(desk.file.with_suffix(".tmp"), desk.file)


def after_moving_it_away(desk, text):
    desk.file.rename(desk.file.with_suffix(".bak"))
    assert not desk.during(0.4)
    desk.file.write_text(text)


def after_emptying_it(desk, text):
    desk.file.write_text("")
    assert not desk.during(0.4)
    desk.file.write_text(text)


def in_pieces(desk, text):
    for end in (5, 20, len(text)):
        desk.file.write_text(text[:end])
        assert not desk.during(0.01)


@pytest.mark.parametrize(
    "save", [in_place, by_renaming, after_moving_it_away, after_emptying_it, in_pieces]
)
def test_each_save_is_seen_once_and_whole(desk, save):
    desk.watch.read()
    for fc in (40, 50):
        assert not desk.during(3)
        save(desk, desk.text.replace("30", str(fc)))
        assert [found.data["concrete"]["fc"] for found in desk.during(0.1)] == [fc]


def test_a_file_that_stays_away_is_a_mistake_until_it_returns(desk):
    first = desk.watch.read()
    desk.file.unlink()
    (gone,) = desk.during(1)
    assert "no such file" in gone.mistake and gone.data is None
    desk.file.write_text(desk.text)
    assert desk.during(1) == [first]


def test_comments_mean_nothing_but_the_kind_of_a_number_does(desk):
    first = desk.watch.read()
    desk.file.write_text(f"# a note\n{desk.text}")
    assert desk.during(1) == [first]
    desk.file.write_text(desk.text.replace("30", "30.0"))
    assert desk.during(1)[0] != first


@pytest.mark.parametrize("table", ["mesh", "Drawing", "measured", "gauges.measured"])
def test_a_named_file_is_followed_from_before_it_exists(desk, table):
    desk.file.write_text(f'{desk.text}[{table}]\nfile = "parts/named.x"\n')
    named, saves = desk.file.parent / "parts" / "named.x", [desk.watch.read()]
    named.parent.mkdir()
    for text in ("one", "and two"):
        assert not desk.during(3)
        named.write_text(text)
        saves += desk.during(0.1)
    assert len(set(saves)) == 3 and not any(save.disguised for save in saves)

    desk.file.write_text(desk.text)
    desk.during(1)
    named.write_text("no longer named")
    assert not desk.during(1)


def test_two_saves_within_one_timestamp(desk, monkeypatch):
    monkeypatch.setattr(watch, "_stamp", lambda path: watch.Stamp(7, path.stat().st_size, 7, 7))
    text, mesh = f'{desk.text}[mesh]\nfile = "a.msh"\n', desk.file.with_name("a.msh")
    desk.file.write_text(text)
    mesh.write_text("one")
    desk.watch.read()
    desk.during(0.9)
    desk.file.write_text(text.replace("30", "40"))
    (second,) = desk.during(0.9)
    mesh.write_text("two")
    (third,) = desk.during(3)
    assert second.data["concrete"]["fc"] == 40 and not second.disguised
    assert third != second and third.disguised


def test_a_file_that_is_written_without_end_is_still_reported(desk):
    desk.watch.read()

    def write_and_poll():
        desk.file.write_text(f"{desk.text}ft = {desk.now}")
        return desk.watch.poll()

    assert desk.during(3, write_and_poll)
