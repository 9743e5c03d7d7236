"""What is shown after each save, with a worker whose answers the test gives."""

from dataclasses import replace

import numpy as np
import pytest

from deepbeam import InputError
from deepbeam.live import banner
from deepbeam.live.follower import Follower, mistake, outcome
from deepbeam.live.worker import Progress
from deepbeam.views import style
from deepbeam.views.marks import Label, Strokes
from deepbeam.views.page.inset_curve import InsetCurve
from deepbeam.views.page.layout import EDGE, WIDTH
from deepbeam.views.window.controls import Controls
from deepbeam.views.window.run_page import RunPage
from fem.recovery import Recovery

KIP = 4448.2216  # N


class Puppet:
    def __init__(self):
        self.asked, self.answer, self.closed = [], None, False

    def ask(self, data):
        self.asked.append(data and data["concrete"]["fc"])
        self.answer = None

    def poll(self):
        answer, self.answer = self.answer, None
        return answer

    def close(self):
        self.closed = True


@pytest.fixture
def follower(desk):
    return Follower(desk.watch, Puppet())


@pytest.fixture
def save(desk, follower):
    def save(fc, answer=None):
        desk.file.write_text(desk.text.replace("30", str(fc)))
        desk.during(0.1, follower.poll)
        follower.worker.answer = answer
        desk.during(0.1, follower.poll)
        return follower.notice

    return save


def scaled(solution, capacity, units="US"):
    """The same run, with this capacity in kip."""
    load = solution.curve.load * capacity * KIP / solution.capacity
    model = replace(solution.model, units=units)
    return replace(solution, curve=replace(solution.curve, load=load), model=model)


def test_a_mistake_cancels_the_solve_and_outdates_the_result(follower, save, result):
    assert follower.notice.kind == "solving" and follower.run is None
    good = save(31, result._recovery)
    assert good.kind == "solved" and not good.is_outdated
    assert save(32).is_outdated
    typo = save("3 3")
    assert typo.kind == "mistake" and typo.is_outdated and "beam.toml: line 3" in typo.text
    refused = save(-1, InputError("concrete.fc:\nmust be positive"))
    assert refused.is_outdated and refused.text == "concrete.fc: must be positive"
    assert follower.run.recovery is result._recovery
    assert save(31) == good  # undone, which needs no solve
    assert follower.worker.asked == [30, 31, 32, None, -1, None]


def test_an_answer_that_arrives_during_a_save_is_not_shown(desk, follower, result):
    desk.file.write_text(desk.text.replace("30", "40"))
    follower.worker.answer = result._recovery
    desk.during(1, follower.poll)
    assert follower.run is None and follower.notice.kind == "solving"


def test_a_save_that_changes_nothing_restarts_only_what_it_may_have_spoilt(follower, save, result):
    save("30 # while the files are being read", Progress("Step 5", has_read=True))
    assert save("30 # while it solves", result._recovery).kind == "solved"
    save("30 # afterwards")
    assert follower.worker.asked == [30, 30]
    save(40, InputError("the mesh is damaged"))
    assert save("40 # again").kind == "solving"


def test_a_disguised_mesh_gets_a_worker_that_does_not_remember_it(desk, follower, monkeypatch):
    disguised = replace(desk.watch.read(), meaning="new", disguised=True)
    monkeypatch.setattr(desk.watch, "poll", lambda: disguised)
    follower.poll()
    assert follower.worker.closed


def test_a_stall_has_no_capacity_and_is_never_compared_with(follower, save, result, stalled):
    first, second = scaled(result.raw, 40), scaled(result.raw, 50)
    save(31, Recovery(first))
    notice = save(32, stalled._recovery)
    assert notice.kind == "stalled" and notice.text.startswith("STALLED, so there is no capacity")
    assert "before" not in notice.text and follower.run.before is first
    assert save(33, Recovery(second)).text.endswith("25.0% more than before (40 kip).")
    assert follower.run.before is first


def test_the_change_in_words(result, linear):
    before = scaled(result.raw, 50)
    assert outcome(scaled(result.raw, 40), before).text.endswith("20.0% less than before (50 kip).")
    metric = outcome(scaled(result.raw, 50, "SI"), before).text
    assert metric.startswith("Capacity 222.4 kN") and metric.endswith("same as before (222.4 kN).")
    for now, then in ((linear.raw, before), (before, linear.raw)):
        text = outcome(now, then).text
        assert "Before: " in text and "%" not in text


def test_the_last_curve_is_grey_on_the_same_axes(result, timed):
    now, before = scaled(result.raw, 40, "SI"), scaled(result.raw, 80)
    curve = InsetCurve(now, result._recovery, 0, 700, before)
    (grey,) = (
        mark.lines[0]
        for mark in curve.marks(3)
        if isinstance(mark, Strokes) and mark.colour == style.STEEL and len(mark.lines[0]) > 2
    )
    assert grey - curve.low == pytest.approx((curve.points - curve.low) * [1, 2], abs=1e-6)
    assert (grey <= curve.high).all()
    assert not InsetCurve(now, result._recovery, 0, 700, timed.raw).earlier


def test_the_step_and_the_layers_carry_on(result):
    stronger = scaled(result.raw, 2 * result.capacity)
    old = Controls(result.raw, result._recovery)
    old.on, old.field = {"3D", "field"}, "stress_max"

    def after(step):
        new, old.step = Controls(stronger, result._recovery), step
        new.carry_on_from(old)
        assert new.layers == ["3D", "stress_max"]
        return new.step

    peak, last, load = result.peak_step, result.steps[-1], result.raw.curve.load
    assert [after(step) for step in (0, peak, peak + 1, last)] == [0, peak, peak + 1, last]
    assert after(peak - 1) == np.abs(2 * load[:peak] - load[peak - 1]).argmin()


def test_another_member_keeps_the_click_and_the_camera_only_where_they_apply(result):
    def page(shift):
        layout = replace(result.raw.layout, nodes=result.raw.layout.nodes + np.array([shift, 0]))
        new = RunPage(replace(result.raw, layout=layout), result._recovery)
        new.carry_on_from(old)
        return new

    old = RunPage(result.raw, result._recovery)
    old.place = np.array([150.0, 100.0])
    near, far = page(50), page(5000)
    assert near.is_like(old) and near.place is old.place
    assert not far.is_like(old) and far.place is None


def test_a_long_message_stays_within_its_band():
    notice = mistake("beam.toml: " + "a very long message " * 200)
    labels = [mark for mark in banner.band(notice, 1000) if isinstance(mark, Label)]
    assert labels[0].text.startswith("beam.toml") and banner.height(notice) < 150
    for label in labels:
        assert 1000 - banner.height(notice) < label.at[1] < 1000
        assert style.text_width(label.text, label.size, label.bold) < WIDTH - 2 * EDGE


def test_a_model_that_does_not_exist_opens_no_window(command, tmp_path):
    code, printed = command("view", tmp_path / "none.toml")
    assert code == 2 and "none.toml: there is no such file" in printed
