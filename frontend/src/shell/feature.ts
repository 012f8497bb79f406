import type { Icon } from "@tabler/icons-react";
import type { ComponentType } from "react";
import type { Role, Schema } from "@/api";

/** In the order shown. `library` is for what patrons and visitors use. */
export const GROUPS = [
  "desk",
  "library",
  "catalogue",
  "people",
  "manage",
  "ledger",
  "account",
  "sandbox",
] as const;

type Lazy = () => Promise<{ default: ComponentType }>;

type Shown = {
  /** Without it, anyone: signed in or not. The server checks again. */
  allow?: readonly Role[];
  /** In place of `allow`, where a setting decides. */
  admits?: (library: Schema<"About">, me: Schema<"Me"> | null) => boolean;
  when?: (library: Schema<"About">) => boolean;
};

type FeatureRoute = Shown & {
  path: string;
  page: Lazy;
  /** Fills the window, without header or navigation: a kiosk, a sheet to print. */
  bare?: boolean;
  /** `label` is a key in the feature's own locale file. A lower `order` comes first; the default is 50. */
  nav?: { group: (typeof GROUPS)[number]; label: string; icon: Icon; order?: number };
};

/** What `features/<name>/feature.ts` exports as its default. */
export type Feature = {
  routes?: FeatureRoute[];
  /** Shown above every page. */
  banners?: (Shown & { banner: Lazy })[];
};

export function isShown(
  { allow, admits, when }: Shown,
  library: Schema<"About">,
  me: Schema<"Me"> | null,
): boolean {
  const isAdmitted = admits?.(library, me) ?? (!allow || (me !== null && allow.includes(me.role)));
  return isAdmitted && (when?.(library) ?? true);
}
