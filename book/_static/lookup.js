// Puts a paper's figure or equation first, when a search names its number. Sphinx's own search skips numbers.

document.addEventListener("DOMContentLoaded", () => {
  const data = document.getElementById("numbered");
  const query = (new URLSearchParams(location.search).get("q") ?? "").toLowerCase();
  // Such as "fig. 5", "figure s3", "fig 2a", "eq. (12)" or "equation a.5". The book's own "figure 4.2" is none.
  const asked = /\b(fig|eq)[a-z]*?\.?\s*\(?([acs]?)\.?(\d+)(?!\.?\d)/.exec(query);
  if (!data || !asked) return;

  /** @type {{paper: string, kind: string, number: string, words: string, to: string}[]} */
  const numbered = JSON.parse(data.textContent ?? "");
  const matching = numbered.filter(
    ({ kind, number }) => kind.startsWith(asked[1]) && number === asked[2] + asked[3],
  );
  const paper = ["preprint", "lampert", "eksin"].find(
    (name) => query.includes(name) && matching.some((each) => each.paper === name),
  );
  const items = matching
    .filter((each) => !paper || each.paper === paper)
    .map(({ words, to }) => Dom.html("li", {}, Dom.html("a", { href: to }, words)));
  if (items.length) {
    const list = Dom.html("ul", { class: "search" }, ...items);
    const heading = Dom.html("h2", {}, "In the papers");
    document.getElementById("search-results")?.before(Dom.html("div", { id: "lookup" }, heading, list));
  }
});
