import math

import pytest

from kls_tui.text import number, percent, printable, signed, spell_symbols, to_ascii


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (7.5147e-5, "7.5e-05"),
        (0.15321, "0.1532"),
        (259045.0, "259045"),
        (9999.7, "10000"),
        (-0.0, "0"),
        (1e300, "1e+300"),
        (math.inf, "undefined"),
    ],
)
def test_numbers_stay_readable(value, text):
    assert number(value) == text


def test_gains_carry_their_sign():
    assert [signed(gain) for gain in (24, 0, -5)] == ["+24", "0", "-5"]


def test_control_characters_are_spelled_out():
    assert printable("é\x1b[2J\n") == "é\\x1b[2J\\n"


def test_ascii_keeps_the_width():
    assert to_ascii("│é→北│") == "|e>??|"


@pytest.mark.parametrize("text", ["👩\u200d🔬", "می\u200cخواهم", "東\u3000京", "1\u202f000"])
def test_joiners_and_spaces_that_scripts_need_are_kept(text):
    assert printable(text) == text


def test_characters_that_only_hide_or_reorder_are_spelled_out():
    assert printable("a\u200db é\u202e") == "a\\u200db é\\u202e"


def test_a_name_that_the_locale_could_not_decode_is_read_as_utf8():
    assert printable("Z\udcc3\udcbc \n") == "Zü \\n"
    assert printable("Z\udcfc") == "Z\\udcfc"


def test_a_joined_emoji_is_as_wide_in_ascii_as_one():
    assert to_ascii("👩\u200d🔬|") == "??|"


def test_symbols_are_spelled_out_but_greek_words_are_not():
    assert spell_symbols("2πx² ≤ √y⁻¹z, 1½, Σπάρτη") == "2pi x^2 <= sqrt y^-1 z, 1 1/2, Σπάρτη"


def test_a_share_is_never_rounded_to_none_or_all():
    shares = [0, 1e-9, 0.0234, 0.5, 0.9999, 1]
    assert list(map(percent, shares)) == ["0%", "<0.1%", "2.3%", "50%", ">99%", "100%"]
