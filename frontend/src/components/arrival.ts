import { useEffect, useRef } from "react";
import { useLocation } from "react-router";

/** A closing menu or drawer gives the focus back to its button within this. */
const SETTLE_MS = 30;

let shown = window.location.pathname;

/**
 * After a move to another page, puts the focus on its heading: a screen reader reads that out, and Tab goes on
 * from there. A field that has taken the focus keeps it.
 */
export function useFocusOnArrival(title: string) {
  const frame = useRef<HTMLDivElement>(null);
  const { pathname } = useLocation();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a heading that waits for data comes with its title
  useEffect(() => {
    if (pathname === shown) return;
    const timer = setTimeout(() => {
      const [page, focused] = [frame.current, document.activeElement];
      const heading = page?.querySelector("h1");
      if (heading) shown = pathname;
      if (!page || (page !== focused && page.contains(focused)) || focused?.matches("input")) return;
      const target = heading ?? page;
      target.tabIndex = -1;
      target.focus({ preventScroll: true });
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [pathname, title]);
  return frame;
}
