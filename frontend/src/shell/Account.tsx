import { Button } from "@mantine/core";
import { lazy, Suspense } from "react";
import { useTranslation } from "react-i18next";
import { Link, useLocation } from "react-router";
import { useMe } from "@/api";
import { signInPath } from "./Guard";

// A visitor's first load has no room for menus.
const AccountMenu = lazy(() => import("./AccountMenu"));

export function Account() {
  const { t } = useTranslation();
  const [me, location] = [useMe(), useLocation()];
  return me ? (
    <Suspense>
      <AccountMenu me={me} />
    </Suspense>
  ) : (
    <Button component={Link} to={signInPath(location)} variant="light" px="sm" flex="none">
      {t("account.signIn")}
    </Button>
  );
}
