// The thing to try whose link opened the page. Its bold words name the controls, buttons and plot that it needs.

const Task = (() => {
  /** Its link. A reload keeps the task, though the values have moved on. @param {Control[]} controls */
  function followed(controls) {
    const links = [...document.querySelectorAll("article ol a[href*='?']")].filter(
      (link) => link instanceof HTMLAnchorElement,
    );
    const values = (/** @type {string} */ search) => JSON.stringify(Address.read(controls, search).state);
    const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    const earlier = visit?.type === "navigate" ? undefined : history.state?.task;
    const task = earlier ?? links.findIndex((link) => values(link.search) === values(location.search));
    history.replaceState({ task }, "");
    return links[task];
  }

  /** Its text, and a test of whether it names a label, which it does by the label's first words. @param {Control[]} controls */
  function find(controls) {
    const source = followed(controls)?.parentElement;
    if (!source) return;
    const words = [...source.childNodes].map((node) =>
      node.nodeName === "STRONG" ? node.cloneNode(true) : (node.textContent ?? ""),
    );
    const plain = (/** @type {string} */ text) =>
      text.toLowerCase().replace(/\s+/g, " ").replaceAll("’", "'");
    const bold = [...source.querySelectorAll("strong")].map((name) => plain(name.textContent ?? ""));
    return {
      element: Dom.html("p", { class: "task" }, ...words),
      names: (/** @type {string} */ label) => bold.some((name) => plain(label).startsWith(name)),
    };
  }

  return { find };
})();
