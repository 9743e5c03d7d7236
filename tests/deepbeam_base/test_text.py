"""Bytes become the text that was typed, or are refused."""

import pytest

from deepbeam_base.errors import InputError
from deepbeam_base.text import decode


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
@pytest.mark.parametrize("text", ["", "Träger 5 €", "f’c in N/mm²", "\xa0" * 30])
def test_each_encoding_gives_the_typed_text(text, encoding):
    assert decode(f"{text}\r\n\r".encode(encoding)) == f"{text}\n\n"


def test_an_empty_file_is_empty_text():
    assert decode(b"") == ""


def test_a_comment_in_another_code_page_leaves_the_numbers_alone():
    assert decode("# 梁の試験、表\nfc = 30".encode("cp932")).endswith("\nfc = 30")


def test_utf16_without_its_mark_is_refused_with_the_cure():
    with pytest.raises(InputError, match="Save it as plain text"):
        decode("fc = 30".encode("utf-16-le"))
