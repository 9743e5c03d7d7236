import pytest

from deepbeam.live.watch import Watch


class Desk:
    """A model file, and a watch on it whose clock the test moves."""

    def __init__(self, file, text):
        self.file, self.text, self.now = file, text, 0.0
        file.write_text(text)
        self.watch = Watch(file, lambda: self.now)

    def during(self, seconds, poll=None):
        """What the window's timer finds in this time."""
        found, end = [], self.now + seconds
        while self.now < end:
            self.now += 0.03
            found.append((poll or self.watch.poll)())
        return [each for each in found if each]


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path / "beam.toml", 'units = "SI"\n[concrete]\nfc = 30\n')
