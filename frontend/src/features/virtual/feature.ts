import { IconBuildingBank } from "@tabler/icons-react";
import type { Feature } from "@/shell/feature";

export default {
  routes: [
    {
      path: "/virtual",
      when: (library) => library.sandbox,
      page: () => import("./VirtualPage"),
      nav: { group: "sandbox", label: "title", icon: IconBuildingBank, order: 5 },
    },
  ],
} satisfies Feature;
