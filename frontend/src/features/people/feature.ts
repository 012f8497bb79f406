import { IconUserShield, IconUsers } from "@tabler/icons-react";
import { MANAGERS, STAFF } from "@/api";
import type { Feature } from "@/shell/feature";

export default {
  routes: [
    {
      path: "/patrons",
      allow: STAFF,
      page: () => import("./PatronsPage"),
      nav: { group: "desk", label: "patrons.title", icon: IconUsers, order: 5 },
    },
    { path: "/patrons/:userId", allow: STAFF, page: () => import("./PatronPage") },
    {
      path: "/staff",
      allow: MANAGERS,
      page: () => import("./StaffPage"),
      nav: { group: "people", label: "staff.title", icon: IconUserShield, order: 20 },
    },
  ],
} satisfies Feature;
