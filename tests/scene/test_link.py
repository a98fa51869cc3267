import base64
import json
import random
import re
import zlib

import pytest

from quadrica import limits
from quadrica.errors import QuadricaError
from quadrica.io.link import decode, encode
from scene_cases import SCENE

LINK = encode(SCENE)


def packed(data, extra=b""):
    return "#s=" + base64.urlsafe_b64encode(zlib.compress(data, wbits=-15) + extra).decode().rstrip("=")


def test_the_format_is_raw_deflate_in_base64url():
    assert re.fullmatch(r"#s=[A-Za-z0-9_-]+", LINK)
    assert json.loads(zlib.decompress(base64.urlsafe_b64decode(LINK[3:] + "=="), -15)) == SCENE


def test_text_comes_back_as_it_was():
    assert decode(encode('{ "title": "π 😀" }')) == '{ "title": "π 😀" }'


@pytest.mark.parametrize(
    "link",
    [
        LINK,
        LINK[1:],
        f"https://example.org/page/?s=1{LINK}&embed=1",
        f"#embed=1&{LINK[1:]}",
        f" {LINK[:40]}\r\n{LINK[40:]}==\n",
        f"{LINK}%3D",
    ],
    ids=["fragment", "bare", "address", "embed first", "wrapped", "escaped padding"],
)
def test_reads_links_as_they_get_passed_around(link):
    assert json.loads(decode(link)) == SCENE


@pytest.mark.parametrize(
    ("link", "cause"),
    [
        ("https://example.org/", "holds no scene"),
        ("#example=bottle", "examples"),
        ("#s=", "ends too soon"),
        ("#s=A", "ends too soon"),
        (LINK[:-8], "ends too soon"),
        (LINK + ").", '")" cannot be part'),
        ("#s=____", "cannot be unpacked"),
        (packed(b"{}", b"more"), "goes on after"),
        (packed(b"\xff"), "not UTF-8"),
    ],
    ids=lambda value: value[:20],
)
def test_damaged_links(link, cause):
    with pytest.raises(QuadricaError) as caught:
        decode(link)
    assert caught.value.field == "link"
    assert cause in caught.value.cause


def test_inflating_stops_at_the_limit():
    assert len(decode(packed(b" " * limits.SCENE_BYTES))) == limits.SCENE_BYTES
    deflater = zlib.compressobj(wbits=-15)
    megabyte = deflater.compress(b" " * 10**6) + deflater.flush(zlib.Z_FULL_FLUSH)
    with pytest.raises(QuadricaError, match="20 MB"):
        decode("#s=" + base64.urlsafe_b64encode(megabyte * 5000).decode())


def test_what_json_cannot_hold_is_not_encoded():
    with pytest.raises(QuadricaError, match="JSON"):
        encode({"tolerance": float("nan")})


def test_randomly_damaged_links_give_text_or_a_link_error():
    chance, errors = random.Random(5), []
    for _ in range(2000):
        at = chance.randrange(len(LINK))
        try:
            decode(LINK[:at] + "".join(chance.choices("Az9_-=&#%é\n", k=2)) + LINK[at + chance.randrange(4) :])
        except QuadricaError as error:
            errors.append(error)
    assert len(errors) > 1000
    assert all(error.field == "link" and str(error).isprintable() for error in errors)
