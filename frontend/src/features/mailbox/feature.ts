import { IconInbox, IconMail } from "@tabler/icons-react";
import { MANAGERS } from "@/api";
import type { Feature } from "@/shell/feature";

export default {
  routes: [
    {
      path: "/mailbox",
      when: (library) => library.sandbox,
      page: () => import("./SandboxMailboxPage"),
      nav: { group: "sandbox", label: "mailbox", icon: IconInbox, order: 90 },
    },
    {
      path: "/notices",
      allow: MANAGERS,
      page: () => import("./NoticesPage"),
      nav: { group: "manage", label: "notices", icon: IconMail, order: 70 },
    },
    { path: "/notices/server", allow: MANAGERS, page: () => import("./ServerPage") },
  ],
} satisfies Feature;
