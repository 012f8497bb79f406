import { IconId } from "@tabler/icons-react";
import { SIGNED_IN } from "@/api";
import type { Feature } from "@/shell/feature";

export default {
  routes: [
    {
      path: "/profile",
      allow: SIGNED_IN,
      page: () => import("./ProfilePage"),
      nav: { group: "account", label: "title", icon: IconId, order: 95 },
    },
  ],
} satisfies Feature;
