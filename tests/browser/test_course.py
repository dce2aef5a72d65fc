"""Questions, progress, the code switch and the printed page."""

import json
import re
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

NOTEBOOKS = sorted((Path(__file__).resolve().parents[2] / "chapters").glob("*.ipynb"))
FIRST = "chapters/01-escapement.html"

# Answers inside the page, since a round trip for each key would take minutes over the book. A
# number is typed as the question shows it, so the range that is accepted must hold what is shown.
ANSWER_EVERY_QUESTION = """() => [...document.querySelectorAll('.sb-question')].map(question => {
    const words = element => element.innerText.replace(/\\s+/g, ' ').trim();
    const type = text => {
        question.querySelector('input').value = text;
        question.querySelector('button').click();
        return words(question.querySelector('[role=status]'));
    };
    const give = reply => {
        if (!reply.matches('.sb-choice')) {
            const shown = reply.querySelector('strong').textContent;
            return type(shown.replace('If you got ', '').slice(0, -1));
        }
        reply.querySelector('summary').click();
        return words(reply.querySelector(':scope > p'));
    };
    question.closest('.sb-audit')?.setAttribute('open', '');
    const right = question.querySelector('.sb-right');
    const wrong = [...question.querySelectorAll('.sb-wrong')].map(give);
    const wild = question.querySelector('input') ? type('-987,654,321') : null;
    const doneTooSoon = question.matches('.sb-done');
    return {wrong, wild, doneTooSoon, right: give(right), done: question.matches('.sb-done')};
})"""


def stored_prose(path):
    cells = nbformat.read(path, 4).cells
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    return "".join(output.get("data", {}).get("text/markdown", "") for output in outputs)


def answer(question, text):
    question.get_by_label("Your answer").fill(text)
    question.get_by_label("Your answer").press("Enter")
    return question.get_by_role("status")


@pytest.mark.slow
def test_every_question_is_answered_wrongly_and_rightly(visit, site):
    asked = {path.stem: stored_prose(path).count('class="sb-question"') for path in NOTEBOOKS}
    asked = {name: count for name, count in asked.items() if count}
    assert asked
    page = visit("genindex.html")
    page.route("**/mathjax/**", lambda route: route.fulfill(body=""))  # Most of a page's cost.
    for name, count in asked.items():
        page.goto(f"{site}/chapters/{name}.html")
        results = page.evaluate(ANSWER_EVERY_QUESTION)
        assert len(results) == count, name
        for result in results:
            assert re.match(r"Right[.:] \S", result["right"]), (name, result)
            assert result["done"] and not result["doneTooSoon"], (name, result)
            assert result["wild"] in (None, "Not quite. Look at the hint, and try again.")
            for reply in result["wrong"]:
                assert re.match(r"Not quite\. (?!Look at the hint, and)\S", reply), (name, result)
    for name, count in asked.items():
        link = f"[href='{name}.html']" if name not in page.url else ".current"
        expect(page.locator(f".bd-links a{link} .sb-tally")).to_have_text(
            f"{count} of {count} right"
        )


def test_a_number_may_be_typed_in_any_usual_way(visit):
    questions = visit(FIRST).locator(".sb-question")
    share, fish = questions.filter(has_text="harvest rate"), questions.filter(has_text="lower end")
    for question, verdict, texts in [
        (share, "Right", ["56", "55.7 %", "0.557", ".56"]),
        (share, "Not quite", ["0.557%", "57", "-56"]),
        (share, "Not quite. That is the share that escaped", ["44%"]),
        (fish, "Right", ["42,160", "42 000", "42160 Fish"]),
        (fish, "Type one number", ["", "42,16", "0,557", "lots", "4-2"]),
    ]:
        for text in texts:
            assert answer(question, text).inner_text().startswith(verdict), text


def test_progress_is_kept_until_it_is_forgotten(visit):
    page = visit(FIRST)
    questions, progress = page.locator(".sb-question"), page.locator(".sb-score")
    answer(questions.first, "44")
    answer(questions.first, "56")
    page.locator(".sb-choice.sb-right summary").first.press("Enter")
    page.reload()
    expect(progress).to_have_text(f"2 of {questions.count()} questions right, 1 at the first try")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Forget my progress").click()
    page.reload()
    expect(progress).to_have_text(f"0 of {questions.count()} questions right")
    expect(page.locator(".sb-tally, .sb-done")).to_have_count(0)


def test_every_moved_section_and_question_leads_somewhere(visit, built):
    moved = visit(FIRST).evaluate("salmonbookMoved")
    pages = {path.stem: path.read_text("utf-8") for path in built.glob("chapters/*.html")}

    def exists(place, attribute):
        page, name = place.split("#")
        return f'{attribute}="{name}"' in pages[page]

    for part, attribute in {"sections": "<section id", "questions": "data-key"}.items():
        assert [old for old in moved[part] if exists(old, attribute)] == []
        assert [new for new in moved[part].values() if not exists(new, attribute)] == []


def test_an_old_link_leads_to_a_section_that_moved(visit):
    page = visit("chapters/03-fixed-point.html#sonar")
    page.wait_for_url("**/03b-*.html#sonar")
    expect(page.locator("#sonar > h2")).to_be_in_viewport()


def test_an_answer_follows_its_question_to_another_page(visit, site):
    page = visit(FIRST)
    moved = page.evaluate("salmonbookMoved.questions")
    old, new = next((a, b) for a, b in moved.items() if b.startswith("03b"))
    (old_page, old_key), (new_page, key) = old.split("#"), new.split("#")
    saved = json.dumps({old_page: {old_key: "first"}})
    page.evaluate("saved => localStorage.setItem('salmonbook-progress', saved)", saved)
    page.goto(f"{site}/chapters/{new_page}.html")
    expect(page.locator(f".sb-done[data-key='{key}']")).to_have_count(1)
    expect(page.locator(".sb-score")).to_contain_text("1 at the first try")


def test_the_story_comes_before_one_line_of_controls(visit):
    page = visit("chapters/07-petersen.html")
    story, bar = (page.locator(part).bounding_box() for part in (".sb-objectives", ".sb-bar"))
    assert bar["y"] > story["y"] + story["height"] and bar["height"] < 40
    expect(page.get_by_text("Show the imports")).to_be_visible()
    expect(page.locator(".cell_input").first).to_be_hidden()


def test_the_switch_hides_all_code_and_is_remembered(visit):
    page = visit(FIRST)
    code = page.locator(".bd-article :is(pre, code, details.hide, .sb-code):visible")
    page.evaluate("document.querySelectorAll('.sb-solution').forEach(d => d.open = true)")
    assert code.count() > 0
    page.get_by_role("switch", name="Hide all code").check()
    expect(code).to_have_count(0)
    expect(page.get_by_text("The true escapement of this run is")).to_be_visible()
    page.reload()
    expect(code).to_have_count(0)
    page.get_by_role("switch", name="Hide all code").uncheck()
    expect(code.first).to_be_visible()


def test_objectives_are_boxed_and_a_solution_opens_on_its_reasoning(visit):
    page = visit(FIRST)
    expect(page.locator(".sb-objectives li").first).to_contain_text("what escapement is")
    solution = page.locator(".sb-solution").first
    reasoning, code = solution.locator(".cell_output"), solution.locator("pre")
    expect(reasoning).to_be_hidden()
    solution.get_by_text("Show the solution").click()
    expect(reasoning).to_be_visible()
    expect(code).to_be_hidden()
    solution.get_by_text("Show the code").click()
    assert code.bounding_box()["y"] > reasoning.bounding_box()["y"]


def test_print_drops_the_code_bars_and_keeps_the_solutions(visit):
    page = visit(FIRST)
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator(".sb-solution .cell_output:visible")).to_have_count(3)
    printed = page.locator(".bd-article").inner_text()
    assert re.findall("(?:Show|Hide) the \\w+", printed) == []
    expect(page.locator(".sb-bar")).to_be_hidden()
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    expect(page.locator(".sb-solution[open]")).to_have_count(0)


def test_checking_the_report_is_folded(visit):
    names = [
        path.stem for path in NOTEBOOKS if '"## Checking the report' in path.read_text("utf-8")
    ]
    if not names:
        pytest.skip("no chapter has the section")
    section = visit(f"chapters/{names[0]}.html").locator("section[id^=checking-the-report]")
    expect(section.get_by_role("heading", level=2)).to_be_visible()
    expect(section.locator("p:visible")).to_have_count(0)
    section.get_by_text("Show the details").click()
    expect(section.locator("p:visible").first).to_be_visible()


@pytest.mark.slow
def test_questions_answer_back_in_jupyterlab_run_or_untrusted(lab, tmp_path):
    chapter = nbformat.read(NOTEBOOKS[1], 4)
    wanted = ("harvest rate in Upper", "In Long Creek", "drawing(")
    chapter.cells = [cell for cell in chapter.cells if any(w in cell.source for w in wanted)]
    nbformat.write(chapter, tmp_path / "untrusted.ipynb")
    page = lab([cell.source for cell in chapter.cells])
    number, choice = (page.locator(".sb-question:visible").nth(i) for i in range(2))
    expect(choice).to_be_visible(timeout=120_000)
    number.get_by_label("Your answer").click()
    page.keyboard.type("44\n")
    expect(number.get_by_role("status")).to_contain_text("Not quite. That is the share")
    expect(answer(number, "56%")).to_contain_text("Right: 56%.")

    page.evaluate("jupyterapp.commands.execute('docmanager:open', {path: 'untrusted.ipynb'}) && 0")
    expect(number.locator("form")).to_have_count(0, timeout=60_000)
    number.get_by_text("Show the answer").click()
    expect(number.get_by_text("That is the share that escaped")).to_be_visible()
    for label, verdict in [("In Short Creek", "Not quite."), ("In Long Creek", "Right.")]:
        fold = choice.locator(".sb-choice", has_text=label)
        expect(fold.get_by_text(verdict)).to_be_hidden()
        fold.locator("summary").press("Enter")
        expect(fold.get_by_text(verdict)).to_be_visible()
    assert page.locator(".sb-drawing:visible").first.evaluate("image => image.naturalWidth") > 0
