import errno
import json
import os

import pytest

from bondstudio.calculators.catalog import CALCULATORS
from bondstudio.calculators.framework import pinned
from bondstudio.calculators.portfolio import inputs as portfolio
from bondstudio.calculators.session import Session
from bondstudio.files.errors import FileError
from bondstudio.files.session import drafts, pieces, sessions
from tests.support import command, read_csv, session_with, table

WORK = session_with("bond", coupon=4.125, yield_=1 / 3).amended("bond", name="État <b>")
HEAD = b'{"format": "bondstudio-session", "version": 1, '


def holding(*changes):
    """A file with a problem for each of these changes to a sound one."""
    problems = [{"id": 1, "name": "A", "tab": "bond", "inputs": {}} | each for each in changes]
    return json.dumps({"format": sessions.FORMAT, "version": 2, "problems": problems}).encode()


def test_a_session_comes_back_whole_with_its_unread_text(tmp_path):
    work = WORK.edited("bill", WORK.inputs("bill").with_unread("face", "ten thou"))
    sessions.save(work, tmp_path / "a.bonds")
    assert sessions.load(tmp_path / "a.bonds") == work
    assert (
        json.loads((tmp_path / "a.bonds").read_bytes())["problems"][0]["inputs"]["coupon"] == 4.125
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_resaved_by_an_editor_opens(encoding):
    text = sessions.encode(WORK).decode().replace("\n", "\r\n")
    assert sessions.decode(text.encode(encoding), "a") == WORK


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"\x89PNG\xff", "not a Bond Studio session"),
        (b"[1, 2]", "not a Bond Studio session"),
        (sessions.encode(WORK)[:300], "damaged"),
        (b'{"format": "bondstudio-session", "version": 3, "new": 1}', "newer"),
        (HEAD + b'"bond": {"coupon": "x"}}', "bond.coupon"),
        (HEAD + b'"bond": {"frequency": 3}}', "bond.frequency"),
        (HEAD + b'"bond": {"cupon": 3}}', "cupon"),
        (HEAD + b'"problems": []}', "unknown field problems"),
        (holding({}, {"id": 2, "inputs": {"coupon": "x"}}), "problem 2, expected float"),
        (holding({"inputs": {"coupon": 10**400}}), "bond.coupon"),
        (holding({"inputs": []}), "problem 1"),
        (holding({"tab": "swap"}), "no tab 'swap'"),
        (holding({}, {}), "the same id"),
        (holding({"pinned": [{"label": "P", "decimals": 999}]}), "decimals"),
        (holding(*[{}] * 5001), "more than 5,000 problems"),
        (HEAD + b'"x": ' + b"[" * 200_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_sentence_that_names_it(tmp_path, data, cause):
    (tmp_path / "bad.bonds").write_bytes(data)
    outcome = command("export", tmp_path / "bad.bonds", "--to", tmp_path / "out")
    assert outcome.code == 2
    assert "bad.bonds" in outcome.err
    assert cause in outcome.err
    assert outcome.err.count("\n") == 1


def test_an_oversized_file_is_refused(tmp_path):
    with (tmp_path / "big.bonds").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(FileError, match="50 MB"):
        sessions.load(tmp_path / "big.bonds")


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space")

    sessions.save(WORK, tmp_path / "a.bonds")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match="disk is full"):
        sessions.save(Session(), tmp_path / "a.bonds")
    assert sessions.load(tmp_path / "a.bonds") == WORK
    assert [path.name for path in tmp_path.iterdir()] == ["a.bonds"]


def test_export_has_full_precision_and_units(tmp_path):
    sessions.save(session_with("bond", coupon=5.0, yield_=6.0, term=10.0), tmp_path / "a.bonds")
    assert command("export", tmp_path / "a.bonds", "--to", tmp_path).code == 0
    first = read_csv(tmp_path / "bond-cash-flows.csv")[0]
    assert float(first["Present value (cash)"]) == pytest.approx(25 / 1.03, rel=1e-14)


def test_export_names_a_problem_with_bad_inputs_and_writes_the_others(tmp_path):
    sessions.save(session_with("bond", term=-1.0).added("bill"), tmp_path / "a.bonds")
    outcome = command("export", tmp_path / "a.bonds", "--to", tmp_path)
    assert (outcome.code, "Term must be above 0" in outcome.err) == (1, True)
    assert not (tmp_path / "bond-figures.csv").exists()
    assert (tmp_path / "bill-figures.csv").exists()


def test_every_field_of_a_tab_is_written_so_that_no_starter_matters():
    for key, calculator in CALCULATORS.items():
        (saved,) = json.loads(sessions.encode(session_with(key)))["problems"]
        assert set(saved["inputs"]) == set(calculator.inputs_type.__struct_encode_fields__) - {
            "unread",
            "data",
            "taxes",
        }


@pytest.mark.parametrize("key", CALCULATORS)
def test_a_saved_pin_shows_no_change(key):
    report = session_with(key).report()
    session = session_with(key).amended(key, pinned=pinned.pin(report.figures))
    again = sessions.decode(sessions.encode(session), "a").current
    shown = table(pinned.compared(report, again.pinned), "Pinned")
    assert shown["Pinned"] == shown["Now"] == [figure.value for figure in report.figures]


def test_a_format_1_title_and_note_go_to_the_problem_on_its_tab(tmp_path):
    old = HEAD + b'"title": "Q1", "note": "Why?", "tab": "curve", "bill": {"quote": 4}}'
    (tmp_path / "a.draft").write_bytes(b'{"path": "", "digest": ""}\n' + old)
    session, _ = drafts.load(tmp_path / "a.draft")
    assert (session.tab, session.current.name, session.current.question) == ("curve", "Q1", "Why?")
    assert (session.on("bill").name, session.inputs("bill").quote) == ("Bill", 4)


def test_a_long_list_is_saved_and_opened_whole_and_a_fault_keeps_its_place():
    rows = tuple(portfolio.holding(name=f"Bond {n}", coupon=n / 1000) for n in range(4100))
    session = Session().added("portfolio", Session().inputs("portfolio").changed(holdings=rows))
    data = sessions.encode(session)
    assert sessions.decode(data, "long").inputs("portfolio") == session.inputs("portfolio")
    with pytest.raises(FileError, match=r"holdings\[4050\]"):
        sessions.decode(data.replace(b'"Bond 4050"', b"4050"), "long")


def test_a_long_file_that_is_broken_names_the_line():
    rows = tuple(portfolio.holding(name=f"Bond {n}") for n in range(5000))
    data = sessions.encode(session_with("portfolio", holdings=rows))
    assert len(data) > pieces.SHORT
    line = data[: data.index(b'"Bond 4050"')].count(b"\n") + 1
    with pytest.raises(FileError, match=f"line {line}"):
        sessions.decode(data.replace(b'"Bond 4050"', b"Bond"), "long")


def test_pieces_add_up_to_the_whole():
    rows = [{"name": f"é [{n}] {{", "calls": [[n, None]]} for n in range(9000)]
    whole = {"a": [{"b": {"rows": rows}, "text": "[" * 300_000}, []], "c": 1.5}
    assert pieces.decoded("\n " + json.dumps(whole, indent=1)) == whole
