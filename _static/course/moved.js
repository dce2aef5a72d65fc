// Where sections and questions have gone, so that old links and saved answers still find them.
// A section is named by its id, and a question by its data-key.
globalThis.salmonbookMoved = {
  sections: {
  },
  questions: {
  },
};

(() => {
  function follow() {
    const page = location.pathname.split("/").pop().replace(".html", "");
    const now = salmonbookMoved.sections[page + location.hash];
    if (now) location.replace(now.replace("#", ".html#"));
  }
  addEventListener("hashchange", follow);
  follow();
})();
