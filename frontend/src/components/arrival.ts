import { useEffect, useRef } from "react";
import { useLocation } from "react-router";

/** A closing menu or drawer gives the focus back to its button within this. */
const SETTLE_MS = 30;

let shown = window.location.pathname;

/**
 * After a move to another page, puts the focus on its heading: a screen reader reads that out, and Tab goes on
 * from there. A field that has taken the focus keeps it.
 */
export function useFocusOnArrival() {
  const frame = useRef<HTMLDivElement>(null);
  const { pathname } = useLocation();
  useEffect(() => {
    if (pathname === shown) return;
    const timer = setTimeout(() => {
      shown = pathname;
      const [page, focused] = [frame.current, document.activeElement];
      if (!page || page.contains(focused) || focused?.matches("input")) return;
      const target = page.querySelector("h1") ?? page;
      target.tabIndex = -1;
      target.focus({ preventScroll: true });
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  }, [pathname]);
  return frame;
}
