from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bondstudio.notation.dates import read_date, write_date
from bondstudio.notation.numbers import read_number, write_32nds, write_exact, write_fixed
from bondstudio.notation.style import NotationError, Style
from bondstudio.notation.tenors import read_tenor

EUROPE = Style(decimal_comma=True, day_first=True)


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "4.25": 4.25,
        "4,25": 4.25,
        " 4.25 % ": 4.25,
        "4 1/4": 4.25,
        "4¼": 4.25,
        "-4 1/4": -4.25,
        "−0.5": -0.5,
        ".5": 0.5,
        "99-16": 99.5,
        "99:16": 99.5,
        "99-16+": 99 + 16.5 / 32,
        "99-162": 99 + 16.25 / 32,
        "$10,000": 10_000,
        "(1,200.50)": -1200.5,
        "1.234.567,89 €": 1_234_567.89,
        "1\u202f000,5": 1000.5,
        "1'000": 1000,
        "0,125": 0.125,
        "1e6": 1e6,
    }.items(),
)
def test_numbers_as_people_type_them(text, value):
    assert read_number(text).value == value


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "inf", "1e999", "99-32", "99-168", "1/0", "1.2.3", "--1", "1,23,4"]
)
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(NotationError):
        read_number(text)


def test_an_ambiguous_number_follows_the_locale_and_says_so():
    assert (read_number("4,125").value, read_number("4,125").echo) == (4125, "Read as 4125")
    assert read_number("4,125", EUROPE).value == 4.125
    assert read_number("10.000", EUROPE).echo == "Read as 10000"


@pytest.mark.parametrize(
    "text",
    [
        *("2030-05-15", "15 May 2030", "May 15th, 2030", "5/15/30", "15.05.2030", "15-MAY-30"),
        *("20300515", "Wed 15 May 2030", "2030/5/15", "15 mai 2030", "2030-05-15T00:00:00"),
    ],
)
def test_dates_as_people_write_them(text):
    assert read_date(text).value == date(2030, 5, 15)


def test_an_ambiguous_date_follows_the_locale_and_says_so():
    assert read_date("3/4/2030").echo == "Mon 4 March 2030 (month first)"
    assert read_date("3/4/2030", EUROPE).echo == "Wed 3 April 2030 (day first)"


@pytest.mark.parametrize("text", ["May 2030", "2030", "31/02/2030", "13/13/2030", "1/1/203", "x"])
def test_nothing_missing_from_a_date_is_filled_in(text):
    with pytest.raises(NotationError):
        read_date(text)


@pytest.mark.parametrize(
    ("text", "years"), [("10", 10), ("15 months", 1.25), ("2y 6m", 2.5), ("13 weeks", 0.25)]
)
def test_terms(text, years):
    assert read_tenor(text).value == years


@given(st.floats(-1e12, 1e12), st.sampled_from([Style(), EUROPE]), st.booleans())
def test_a_written_number_reads_back(value, style, grouped):
    assert read_number(write_exact(value, style, grouped), style).value == pytest.approx(value)


@given(st.integers(0, 200 * 256))
def test_32nds_read_back(eighths):
    assert read_number(write_32nds(eighths / 256)).value == eighths / 256


@given(
    st.dates(date(1900, 1, 1), date(2200, 12, 31)), st.sampled_from(["iso", "words", "day-first"])
)
def test_a_written_date_reads_back(day, form):
    style = Style(day_first=True, date_format=form)
    assert read_date(write_date(day, style), style).value == day


@given(st.text(max_size=30), st.sampled_from([read_number, read_date, read_tenor]))
def test_any_text_gives_a_value_or_a_sentence(text, read):
    try:
        assert read(text).value is not None
    except NotationError as error:
        assert str(error).endswith(".")


def test_display_has_no_negative_zero():
    assert write_fixed(-1e-9, 2) == "0.00"
    assert write_fixed(-1234.5, 2, EUROPE) == "−1.234,50"
