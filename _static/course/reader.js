// What the site remembers on the reader's device: answers, and whether to hide the code.
(() => {
  // Where storage is refused, both last only as long as the page.
  const unsaved = {};
  function load(name) {
    try {
      return unsaved[name] ?? JSON.parse(localStorage.getItem(`salmonbook-${name}`));
    } catch {
      return null;
    }
  }
  function save(name, value) {
    try {
      localStorage.setItem(`salmonbook-${name}`, JSON.stringify(value));
    } catch {
      unsaved[name] = value;
    }
  }

  const hideCode = (on) => document.documentElement.classList.toggle("sb-no-code", on);
  hideCode(load("hide-code") === true);

  function addSwitch(bar) {
    bar.insertAdjacentHTML(
      "beforeend",
      '<label><input type="checkbox" role="switch"> Hide all code</label>',
    );
    const box = bar.querySelector("input");
    box.checked = load("hide-code") === true;
    box.addEventListener("change", () => save("hide-code", hideCode(box.checked)));
  }

  // Progress is {page: {question: state}}. A state is "new", "missed", "first" or "later".
  const pageOf = (url) => url.pathname.split("/").pop().replace(".html", "");
  const isRight = (state) => state === "first" || state === "later";

  function followMovedQuestions() {
    const progress = load("progress");
    if (!progress) return;
    for (const [from, to] of Object.entries(salmonbookMoved.questions)) {
      const [[oldPage, oldKey], [page, key]] = [from.split("#"), to.split("#")];
      if (!progress[oldPage]?.[oldKey]) continue;
      progress[page] = { [key]: progress[oldPage][oldKey], ...progress[page] };
      delete progress[oldPage][oldKey];
    }
    save("progress", progress);
  }

  function markContents() {
    const progress = load("progress") ?? {};
    for (const link of document.querySelectorAll(".bd-links a.reference")) {
      const states = Object.values(progress[pageOf(link)] ?? {});
      const right = states.filter(isRight).length;
      link.querySelector(".sb-tally")?.remove();
      if (right) {
        const tally = `<small class="sb-tally">${right} of ${states.length} right</small>`;
        link.insertAdjacentHTML("beforeend", tally);
      }
    }
  }

  function addProgress(bar, questions) {
    bar.insertAdjacentHTML(
      "beforeend",
      '<span class="sb-score"></span><button type="button">Forget my progress</button>',
    );
    const page = pageOf(location);
    const statesNow = () => {
      const saved = load("progress")?.[page] ?? {};
      return Object.fromEntries(questions.map(({ dataset: d }) => [d.key, saved[d.key] ?? "new"]));
    };

    function show() {
      const states = statesNow();
      for (const q of questions) q.classList.toggle("sb-done", isRight(states[q.dataset.key]));
      const right = Object.values(states).filter(isRight).length;
      const first = Object.values(states).filter((state) => state === "first").length;
      bar.querySelector(".sb-score").textContent =
        `${right} of ${questions.length} questions right` +
        (right ? `, ${first} at the first try` : "");
      bar.querySelector("button").hidden = !Object.keys(load("progress") ?? {}).length;
      // An edit of the page may have added questions since these answers were saved.
      if (right) save("progress", { ...load("progress"), [page]: states });
      markContents();
    }

    function record(question, right) {
      const states = statesNow();
      const { key } = question.dataset;
      if (isRight(states[key])) return;
      if (right) states[key] = states[key] === "new" ? "first" : "later";
      else states[key] = "missed";
      save("progress", { ...load("progress"), [page]: states });
      show();
    }

    for (const question of questions) {
      question.addEventListener("sb-answer", (event) => record(question, event.detail));
      // To look at the answer is to miss the first try.
      for (const fold of question.querySelectorAll(".sb-choice, .sb-answers")) {
        const right = fold.classList.contains("sb-right");
        fold.firstElementChild.addEventListener("click", () => record(question, right));
      }
    }
    bar.querySelector("button").addEventListener("click", () => {
      if (!confirm("Forget your answers in every chapter? They are kept only on this device.")) return;
      save("progress", {});
      for (const question of questions) {
        question.querySelectorAll("details").forEach((fold) => (fold.open = false));
        question.querySelector("form")?.reset();
        question.querySelector("[role=status]")?.replaceChildren();
      }
      show();
    });
    show();
  }

  document.addEventListener("DOMContentLoaded", () => {
    const bar = document.querySelector(".sb-bar");
    const questions = [...document.querySelectorAll(".sb-question")];
    followMovedQuestions();
    if (bar && document.querySelector(".cell_input")) addSwitch(bar);
    if (questions.length) addProgress(bar, questions);
    else markContents();
  });
})();
