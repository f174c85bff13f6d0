// Keeps a laboratory's values in the query of its address, through links, reloads, Back and Forward.

/** @typedef {{state: State, kept?: State}} Values */

const Address = (() => {
  const PAUSE = 350; // ms: browsers refuse a page that rewrites its address much more often
  /** What the book's search, mailing lists and social sites add to a link. */
  const FOREIGN =
    /^(highlight|(utm|mtm|pk|mc|hsa|gad|oly|vero)_\w+|\w*clid|[gw]braid|_ga|_gl|_hs\w+|__hs\w+|igsh(id)?|mibextid|mkt_tok|srsltid|li_fat_id|trk|si|ref|ref_src|ref_url|source)$/i;

  /** The values in a query, and what is wrong with it, if anything. @param {Control[]} controls @param {string} search */
  function read(controls, search) {
    const query = new URLSearchParams(
      [...new URLSearchParams(search)].filter(([name]) => !FOREIGN.test(name)),
    );
    const kept = query.has("kept")
      ? Controls.read(controls, new URLSearchParams(query.get("kept") ?? ""))
      : undefined;
    query.delete("kept");
    const { state, faults } = Controls.read(controls, query);
    faults.push(...(kept?.faults ?? []));
    if (faults.length > 6) faults.splice(5, Infinity, `There are ${faults.length - 5} more such faults.`);
    const opening = "Part of this link could not be used, so the usual values stand in.";
    return { state, kept: kept?.state, fault: faults.length ? [opening, ...faults].join(" ") : "" };
  }

  /**
   * Calls `arrive` now, and whenever the browser changes the address. Returns the function that writes to it.
   * @param {Control[]} controls @param {(found: ReturnType<typeof read>) => void} arrive
   */
  function follow(controls, arrive) {
    /** @type {Values | undefined} */
    let pending;
    let [written, timer] = [-Infinity, 0];

    function flush() {
      if (!pending) return;
      const query = Controls.write(controls, pending.state);
      if (pending.kept) query.set("kept", String(Controls.write(controls, pending.kept)));
      history.replaceState(history.state, "", location.pathname + (String(query) && `?${query}`));
      [pending, written] = [undefined, performance.now()];
    }

    function arrived() {
      pending = undefined; // it was meant for the entry that the browser has left
      arrive(read(controls, location.search));
    }

    addEventListener("popstate", arrived);
    // A link within the page takes the query along, so that must be up to date first.
    addEventListener(
      "click",
      ({ target }) => target instanceof Element && target.closest("a") && flush(),
      true,
    );
    arrived();
    return (/** @type {Values} */ values) => {
      pending = values;
      clearTimeout(timer);
      const wait = written + PAUSE - performance.now();
      if (wait > 0) timer = setTimeout(flush, wait);
      else flush();
    };
  }

  return { follow, read };
})();
