"""No decision rests on the words of a message."""

import codecs
import pickle
import re
from pathlib import Path

import pytest

import salmonbook as sb
from salmonbook._core import notices
from salmonbook._fieldwork.kinds import KINDS

CASES = sorted((Path(__file__).resolve().parents[1] / "files" / "cases").glob("*.csv"))
NEEDED = {"surveys": {"stream_life": 10}, "tower": {"minutes_counted": 10}}
MATRICES = {
    "impossible-probability": "a,30,20,100 b,28,25,400 examined,900,600,",
    "few-recaptures": "a,30,0,100 b,1,4,400 examined,900,600,",
    "empty-stratum": "a,30,20,100 b,0,0,400 examined,900,600,",
}


def decisions(path, kind):
    try:
        work = sb.workup(path, kind, **NEEDED.get(kind, {}))
    except ValueError as error:
        return error.notice.code, [fix.options for fix in error.notice.fixes]
    advice = [getattr(each.check.advice, "parts", ()) for each in work._report.findings]
    return work.estimates.drop(columns="note").to_json(), list(work.checks["level"]), str(advice)


@pytest.mark.slow
def test_rewording_every_notice_changes_no_estimate_level_or_fix(monkeypatch, tmp_path):
    studies = [(path, kind) for path in CASES for kind in ("surveys", "weir", "tower", "trials")]
    studies += [(sb.template(kind), kind) for kind in KINDS]
    for code, rows in MATRICES.items():
        (tmp_path / code).write_text("\n".join(["release,x,y,marked", *rows.split()]))
        studies.append((tmp_path / code, "matrix"))
    before, make, codes = [decisions(*study) for study in studies], notices.Notice.__new__, set()

    def reworded(cls, *parts, **named):
        notice = make(cls, *parts, **named)
        codes.add(notice.code)
        words = {name: getattr(notice, name) for name in ("problem", "remedy", "in_python")}
        return notice._replace(**{n: codecs.encode(text, "rot13") for n, text in words.items()})

    monkeypatch.setattr(notices.Notice, "__new__", reworded)
    assert [decisions(*study) for study in studies] == before
    assert codes >= {*MATRICES, "running-totals", "no-column", "blank-counts"}
    with pytest.raises(ValueError, match="erpncgherq"):  # "recaptured"
        sb.chapman(1, 1, 5)


def test_an_error_keeps_its_notice_when_it_comes_from_another_process():
    with pytest.raises(ValueError) as raised:
        sb.chapman("{many}", 1, 1)
    again = pickle.loads(pickle.dumps(raised.value))
    assert again.notice.at_fault == "marked" and str(again) == str(raised.value)


def test_the_package_raises_nothing_without_a_notice():
    bare = re.compile(r"raise (Value|FileNotFound|FileExists)Error|warnings\.warn\(")
    package = Path(sb.__file__).parent
    found = [p.name for p in package.rglob("*.py") if bare.search(p.read_text("utf-8"))]
    assert found == ["notices.py"]
