"""Working up a file: open it, split it into groups, and put each through its analysis."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from .._core import Code, Notice, Phrase, blank, checks
from .._core.files import csv_text
from .._core.groups import parts_of_streams
from .._core.notices import Question, collected, notice_of, offered
from . import goals
from .bounds import check_bounds
from .commands import command_line
from .design import Check, Kind, Result, Settings, caution, estimated, serious
from .kinds import KINDS, kind_named
from .reading import File, read_in_full, template
from .report.findings import Provenance, Report
from .report.reading import AsRead
from .report.workup import Workup
from .settings import GOAL, READING
from .sheets.opening import name_of
from .tables.layout import Reading
from .wording import plural, with_interval

NO_ESTIMATE = serious("No estimate could be made")
ODD_SETTING = serious("A setting looks wrong")
OTHER = caution("Other cautions")
_OF_ANY_FILE = serious("Check how the file was read")
_DOUBTS = {
    "several-seasons": None,  # each gets its own estimate
    "running-totals": serious("Check for running totals"),
    "missing-code": serious("A count may be a code for a missed survey"),
    "blind-zeros": serious("Some zeros may be missed counts", runs_low=True),
    "hidden-series": serious("The rows may belong to separate series"),
    "like-names": serious("One name may be spelled in two ways"),
    "guessed-encoding": caution("Names may be garbled"),
    "hours-by-end": caution("Hours were numbered by their ends"),
    "repeated-rows": serious("Some rows are repeated"),
    "skipped-days": serious("Some days have no count"),
    "stray-row": serious("A row stands far from the rest"),
    "rows-left-out": serious("Rows with counts were left out", runs_low=True),
    "summary-left-out": caution("A total is not the sum of its rows"),
    "blank-term": caution("Part of a sum is blank"),
    "partly-counted": caution("Blank counts were added as none", runs_low=True),
    "no-identifier": caution("Some rows have no identifier"),
    "shared-identifier": caution("An identifier is in more than one place"),
    "no-direction": serious("Some rows may count the wrong way"),
}


def workup(
    path: File,
    kind: str,
    *,
    columns: Mapping[str, str | None] | None = None,
    where: Mapping[str, Any] | None = None,
    goal: Any = None,
    title: str | None = None,
    progress: Callable[[int, int], object] | None = None,
    **options: Any,
) -> Workup:
    """Take your own file to checks, figures, estimates and sentences for a report.

    Each stream, season and species gets its own estimate. One that cannot be estimated keeps its
    row and says why. Whatever is doubtful is in the result's checks and notes, and is not raised
    as a warning. A template, or a file whose name starts with "simulated", is labelled simulated.
    A pandas table takes its name from its ``attrs["name"]``.

    Parameters
    ----------
    path, kind, columns, where
        As in `read`.
    goal
        An escapement goal in the units of the estimate: a range such as ``(3000, 6000)``, or a
        lower bound alone. Where a season has several estimates, give each goal under a name, as
        in ``{"Bear": (3000, 6000), "total": 9000}``. Smolts and composition take none.
    title
        A name for the page.
    progress
        A function to call with the number of groups done and the number in all.
    options
        The other options of `read`, and the settings of the kind, such as ``stream_life``,
        ``minutes_counted`` or ``sites``. The API page lists them, as does
        ``salmonbook workup --help``.

    Examples
    --------
    >>> work = workup(sb.template("strata"), "strata")
    >>> round(work.estimates["estimate"][0])
    8934
    """
    design = kind_named(kind)
    options = {"columns": columns, "where": where} | options | {"goal": goal, "title": title}
    options = {name: value for name, value in options.items() if value is not None}
    _refuse_unknown(kind, options)
    given = {each.name: each.checked(options.get(each.name)) for each in design.settings}
    needs = [s.request for s in design.settings if s.required and given[s.name] is None]
    if goal is not None:
        options["goal"] = GOAL.checked(goal)
    to_read = {each.name: options[each.name] for each in READING if each.name in options}
    reading, doubts = _opened(path, kind, to_read, needs)

    if design.complete:
        given = dict(design.complete(reading, given))
    of_the_file = list(_as_checks(doubts, design))
    already_said = {doubt.code for doubt in doubts}

    results = list(_groups(reading, design))
    sound = [result for result in results if not result.refusal]
    if design.prepare and sound:
        with collected() as notices:
            design.prepare(sound, given)
        of_the_file += [(ODD_SETTING, notice.message) for notice in notices]
    # A doubt about the file does not say whose rows it touches, so it goes with every estimate.
    lost = [f"{check.title} somewhere in the file" for check, _ in of_the_file if check.runs_low]
    for done, result in enumerate(results, start=1):
        result.lacks += dict.fromkeys(lost)
        _analyse(result, design, given, already_said)
        if progress:
            progress(done, len(results))
    totals = list(_totals(results, design, given))
    if goal is not None:
        of_the_file += goals.assign(options["goal"], results, totals)
    units = (result.estimate.unit for result in results if result.estimate is not None)
    report = Report(
        replace(design, unit=next(units, design.unit)),
        _provenance(path, kind, options, reading),
        AsRead(reading),
        results,
        totals,
        design.describe(results, given),
        of_the_file,
        "" if title is None else str(title).strip(),
    )
    return Workup(report)


def _refuse_unknown(kind: str, options: Mapping[str, Any]) -> None:
    design = KINDS[kind]
    if "goal" in options and not design.escapement:
        raise Code("no-escapement").error(
            f"A file of the kind {kind!r} gives no escapement to set beside a goal.",
            "Leave the goal out.",
        )
    own = [each.name for each in design.settings]
    for name in options:
        if all(name != each.name for each in (*READING, *design.all_settings)):
            has = checks.listed(own, lambda _: "{}") or "none of its own"
            problem = "{} is no option for a file of the kind {}, which has " + f"{has}."
            raise Code("no-such-option").error(
                Phrase(problem, blank(name), repr(kind), *map(blank, own)),
                "Leave it out, or check the spelling and the kind.",
            )


def _opened(
    path: File, kind: str, options: Mapping[str, Any], needs: Sequence[Notice]
) -> tuple[Reading, list[Notice]]:
    """The file's table and the doubts about it, once nothing is left to ask."""
    try:
        with collected() as doubts:
            reading = read_in_full(path, kind, tolerant=True, **options)
    except Question as asked:
        raise Question(asked.notice, *needs) from None
    if needs:
        raise Question(*needs)
    return reading, doubts


def _as_checks(doubts: Sequence[Notice], design: Kind[Any]) -> Iterator[tuple[Check, str]]:
    """The doubts about the file as failed checks, less those that the workup itself settles."""
    for doubt in doubts:
        if check := {**_DOUBTS, **design.checks}.get(doubt.code, _OF_ANY_FILE):
            detail = doubt.words if doubt.fixes else doubt.message
            yield check._replace(advice=offered(doubt.fixes)), detail


def _groups(reading: Reading, design: Kind[Any]) -> Iterator[Result]:
    """An empty result for each group. The first fault among its cells is its refusal."""
    table, faults, keys = reading.table, reading.faults, reading.groups
    if "stream" in reading.constant and "stream" not in keys:
        table, keys = table.assign(stream=reading.constant["stream"]), ["stream", *keys]
    if design.adds_reaches:
        keys = [name for name in keys if name not in parts_of_streams(keys)]
    if not keys:
        fault = next(iter(faults.values()), None)
        yield Result({}, table, reading.constant, dict(reading.remarks), reading.headings, fault)
        return
    # Streams keep the file's order, and each one's seasons run in the order of time.
    codes = [pd.factorize(table[k], sort=k == "season", use_na_sentinel=False)[0] for k in keys]
    values = [table[key].to_numpy(object) for key in keys]
    for _, rows in sorted(table.groupby(codes).indices.items()):
        names = {key: column[rows[0]] for key, column in zip(keys, values, strict=True)}
        fault = next((faults[row] for row in rows if row in faults), None) if faults else None
        remarks = {heading: cells[rows] for heading, cells in reading.remarks.items()}
        labels = reading.constant | names
        yield Result(names, table.take(rows), labels, remarks, reading.headings, fault)


def _analyse(result: Result, design: Kind[Any], given: Settings, already_said: set[str]) -> None:
    """Put one group through its analysis, and turn the estimator's warnings into checks."""
    with collected() as notices:
        try:
            if not result.refusal:
                design.analyse(result, given)
        except ValueError as error:
            result.refusal = notice_of(error)
    if result.refusal:
        result.estimate = result.limits = result.classes = None
        result.sentence, result.passed = "", []
        result.failed = [(NO_ESTIMATE, result.refusal.message)]
        return
    check_bounds(result, design)
    for notice in notices:
        if notice.code not in already_said and (check := design.checks.get(notice.code, OTHER)):
            detail = notice.problem if check.replaces_remedy else notice.message
            result.failed.append((check, detail))


def _totals(results: Sequence[Result], design: Kind[Any], given: Settings) -> Iterator[Result[int]]:
    """The sum over the streams of each season and species."""
    if design.total is None:
        return
    regions: dict[tuple[tuple[str, Any], ...], list[Result]] = {}
    for result in results:
        keys = tuple(pair for pair in result.keys.items() if pair[0] in ("season", "species"))
        regions.setdefault(keys, []).append(result)
    part = "stream" if len({result.keys.get("stream") for result in results}) > 1 else "place"
    for keys in sorted(regions, key=str):
        made = estimated(regions[keys])
        if len(made) < 2:
            continue
        total, absent = Result[int](dict(keys), None), len(regions[keys]) - len(made)
        estimate = design.total(made, given)
        if estimate is None:
            continue
        total.conclude(estimate, len(made))
        total.facts = {"Added": len(made), "With no estimate": absent}
        total.sentence = f"The total for {len(made):,} {part}s was {with_interval(estimate)}."
        check_bounds(total, design)
        doubtful = sum(each.value for each in made if each.serious)
        if doubtful:
            share = doubtful / estimate.value
            total.sentence += f" Estimates that failed a serious check make up {share:.0%} of it."
        total.lacks = list(dict.fromkeys(why for each in made for why in each.reasons_low))
        if absent:
            total.lacks.append(f"{plural(absent, part)} had no estimate")
            total.sentence += f" It leaves out {plural(absent, part)} with no estimate."
        yield total


def _provenance(path: File, kind: str, options: Mapping[str, Any], reading: Reading) -> Provenance:
    given = {"path": path} | {n: file for n, file in options.items() if n.endswith("_file")}
    names: dict[str, str] = {}
    contents: dict[str, bytes] = {}
    for number, (option, file) in enumerate(given.items(), start=1):
        names[option] = name = name_of(file)
        if isinstance(file, pd.DataFrame):
            names[option], raw = f"table-{number}.csv", csv_text(file).encode()
        else:
            raw = Path(file).expanduser().read_bytes()
        contents[name if contents.get(name, raw) == raw else f"{name} ({number})"] = raw
    first, raw = next(iter(contents.items()))
    return Provenance(
        {name: hashlib.sha256(raw).hexdigest() for name, raw in contents.items()},
        command_line(names.pop("path"), kind, {**options, **names}),
        reading.headings,
        reading.constant,
        options.get("where") or {},
        simulated=first.startswith("simulated")
        or raw.splitlines() == template(kind).read_bytes().splitlines(),
        saved=not any(isinstance(file, pd.DataFrame) for file in given.values()),
    )
