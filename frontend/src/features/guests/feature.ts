import { IconEPassport, IconHeartHandshake } from "@tabler/icons-react";
import { MANAGERS, PATRONS } from "@/api";
import type { Feature } from "@/shell/feature";

export default {
  routes: [
    {
      path: "/credential",
      allow: PATRONS,
      page: () => import("./CredentialPage"),
      nav: { group: "account", label: "credential.title", icon: IconEPassport, order: 96 },
    },
    { path: "/guest", page: () => import("./GuestPage") },
    {
      path: "/trusted-libraries",
      allow: MANAGERS,
      page: () => import("./TrustPage"),
      nav: { group: "people", label: "trust.title", icon: IconHeartHandshake, order: 30 },
    },
  ],
} satisfies Feature;
