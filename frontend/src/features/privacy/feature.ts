import { IconHourglass, IconShieldLock } from "@tabler/icons-react";
import { MANAGERS, PATRONS } from "@/api";
import type { Feature } from "@/shell/feature";

export default {
  routes: [
    {
      path: "/privacy",
      allow: PATRONS,
      page: () => import("./MyDataPage"),
      nav: { group: "account", label: "title", icon: IconShieldLock, order: 97 },
    },
    { path: "/privacy/:way", page: () => import("./DonePage") },
    {
      path: "/retention",
      allow: MANAGERS,
      page: () => import("./RetentionPage"),
      nav: { group: "people", label: "retention.title", icon: IconHourglass, order: 40 },
    },
  ],
} satisfies Feature;
