"""No wheel gets into the cache, or out of it, without the right SHA-256."""

import hashlib
import zipfile

import pytest

from tools import wheels
from tools.commands import main
from tools.project import BuildError
from tools.server import serving

CONTENTS = b"the true wheel"
WHEEL = wheels.Wheel("numpy-1-py3-none-any.whl", hashlib.sha256(CONTENTS).hexdigest())
CARRIER = f"{wheels.CARRIER_NAME}-{wheels.CARRIER_VERSION}-py3-none-any.whl"


@pytest.fixture
def cache(tmp_path):
    (tmp_path / "cache").mkdir()
    return tmp_path / "cache"


@pytest.fixture(params=["folder", "url", "carrier"])
def offer(request, tmp_path, cache):
    """Puts contents at one kind of source, and returns the source."""
    with serving(tmp_path) as url:

        def put(contents):
            if request.param == "carrier":
                with zipfile.ZipFile(cache / CARRIER, "w") as archive:
                    archive.writestr(f"{wheels.CARRIER_FOLDER}/{WHEEL.file_name}", contents)
                return None
            (tmp_path / WHEEL.file_name).write_bytes(contents)
            return url if request.param == "url" else str(tmp_path)

        yield put


def test_right_sum_is_taken_and_then_needs_no_source(offer, cache):
    assert wheels.fetch(WHEEL, offer(CONTENTS), cache).read_bytes() == CONTENTS
    offer(b"changed since")
    assert wheels.fetch(WHEEL, None, cache).read_bytes() == CONTENTS


def test_wrong_sum_is_refused(offer, cache):
    with pytest.raises(BuildError, match=f"Refusing {WHEEL.file_name}.*{WHEEL.sha256}"):
        wheels.fetch(WHEEL, offer(b"another wheel"), cache)
    assert not (cache / WHEEL.file_name).exists()


def test_damaged_cache_is_replaced(offer, cache):
    (cache / WHEEL.file_name).write_bytes(CONTENTS[:5])
    assert wheels.fetch(WHEEL, offer(CONTENTS), cache).read_bytes() == CONTENTS


def test_missing_wheel_is_named(tmp_path, cache):
    with serving(tmp_path) as url:
        for source in (url, str(tmp_path)):
            with pytest.raises(BuildError, match=f"could not read {WHEEL.file_name}"):
                wheels.fetch(WHEEL, source, cache)


def test_damaged_carrier_is_dropped(cache):
    (cache / CARRIER).write_bytes(b"half a download")
    with pytest.raises(BuildError, match="damaged"):
        wheels.fetch(WHEEL, None, cache)
    assert not (cache / CARRIER).exists()


def test_build_stops_at_a_numpy_that_differs_from_the_lock(tmp_path, capsys):
    (tmp_path / wheels.locked("numpy").file_name).write_bytes(b"not NumPy")
    assert main(["--out", str(tmp_path / "site"), "--wheels-from", str(tmp_path)]) == 1
    assert "SHA-256" in capsys.readouterr().err
    assert not (tmp_path / "site").exists()
