// Lets a link land on its target: opens whatever hides the target, and closes the contents that would cover it.

(() => {
  function reveal() {
    const target = document.getElementById(location.hash.slice(1));
    if (!target) return;
    /** @type {HTMLInputElement | null} */
    const codeSwitch = document.querySelector(".code-switch input");
    if (codeSwitch && target.id.startsWith("code-")) codeSwitch.checked = true;
    let fold = target.closest("details");
    for (; fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
    target.scrollIntoView({ behavior: "instant" });
  }

  addEventListener("hashchange", reveal);

  // Pictures and typeset mathematics move the target as they arrive. Follow it, until the reader takes over.
  document.addEventListener("DOMContentLoaded", () => {
    const [navigation] = performance.getEntriesByType("navigation");
    const isReturn = navigation instanceof PerformanceNavigationTiming && navigation.type !== "navigate";
    const article = document.querySelector("article");
    if (!article || !location.hash || isReturn) return; // after Back, the browser restores the reader's place
    const following = new ResizeObserver(reveal);
    following.observe(article);
    for (const type of ["wheel", "pointerdown", "keydown"])
      addEventListener(type, () => following.disconnect(), { capture: true, passive: true });
    addEventListener("load", () => setTimeout(() => following.disconnect(), 5000));
  });

  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element && event.target.closest("a[href^='#']");
    if (!(link instanceof HTMLAnchorElement)) return;
    link.closest("dialog")?.close(); // on a phone, the theme shows the contents in a dialog
    if (link.hash === location.hash) reveal(); // no "hashchange" will follow
  });
})();
