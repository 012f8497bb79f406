// What inspection.py runs in the page, after axe-core.
window.inspection = (() => {
  const PATIENCE_MS = 60_000;
  const CALM_FRAMES = 3;
  const COLOURS = ["color-contrast", "link-in-text-block"];
  const NARROW = ["target-size", "scrollable-region-focusable", "button-name", "link-name"];
  const STANDARDS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
  // Mantine puts menus and notifications at the end of the body.
  const SPARED = { region: { enabled: false } };
  const CLIPPING = ".mantine-Card-root, .mantine-Modal-content, .mantine-Button-root, .mantine-Badge-root";

  let requests = 0;
  const plainFetch = window.fetch;
  window.fetch = (...given) => {
    requests += 1;
    return plainFetch(...given).finally(() => {
      requests -= 1;
    });
  };

  async function until(condition, complaint) {
    const deadline = performance.now() + PATIENCE_MS;
    for (let held = 0; held < CALM_FRAMES; held = condition() ? held + 1 : 0) {
      if (performance.now() > deadline) throw new Error(complaint);
      await new Promise(requestAnimationFrame);
    }
  }

  const settled = () =>
    until(
      () => requests === 0 && document.querySelector("h1") && !document.querySelector(".mantine-Loader-root"),
      `${location.pathname} does not finish loading`,
    );

  // The header and the navigation are the same on every page.
  let isShellSeen = false;

  async function violations(runOnly) {
    for (const one of document.getAnimations()) if (one instanceof CSSTransition) one.finish();
    const dialog = document.querySelector("[aria-modal=true]");
    const scope = dialog ?? (isShellSeen ? { exclude: ["#root > header, #root > div > div > nav"] } : document);
    const options = { runOnly, rules: SPARED, resultTypes: ["violations"], iframes: false, preload: false };
    return (await axe.run(scope, options)).violations.map(
      ({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`,
    );
  }

  const useScheme = (scheme) => document.documentElement.setAttribute("data-mantine-color-scheme", scheme);

  async function inBothSchemes() {
    await settled();
    const found = await violations(STANDARDS);
    useScheme("dark");
    found.push(...(await violations(COLOURS)).map((fault) => `dark ${fault}`));
    useScheme("light");
    return found;
  }

  async function whenNarrow() {
    await settled();
    const overflowing = [document.documentElement, ...document.querySelectorAll(CLIPPING)]
      .filter((one) => one.scrollWidth > one.clientWidth + 1)
      .map((one) => `too wide: ${one.className} ${one.innerText.slice(0, 60)}`);
    const found = [...overflowing, ...(await violations(NARROW))].map((fault) => `narrow ${fault}`);
    isShellSeen = true;
    return found;
  }

  // React keeps the last page up while it prepares the next, which has another title or another open tab.
  const place = () => document.title + document.querySelector("[role=tab][aria-selected=true]")?.textContent;

  async function go(address) {
    if (address === location.pathname) return settled();
    await until(() => document.querySelector("h1"), "The first page does not load");
    const before = place();
    history.pushState(null, "", address);
    dispatchEvent(new PopStateEvent("popstate"));
    await until(() => place() !== before, `${address} has the title of the page before it`);
    await settled();
  }

  return { inBothSchemes, whenNarrow, go };
})();
