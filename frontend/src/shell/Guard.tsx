import { Button } from "@mantine/core";
import { IconLock, IconMapOff } from "@tabler/icons-react";
import { Suspense } from "react";
import { useTranslation } from "react-i18next";
import { Link, type Location, Navigate, useLocation } from "react-router";
import { useLibrary, useMe } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { Empty, Loading } from "@/components/States";
import { isShown } from "./feature";
import type { ROUTES } from "./registry";

const SIGN_IN = "/sign-in";

export function signInPath({ pathname, search }: Location): string {
  if (pathname === SIGN_IN) return SIGN_IN + search;
  return pathname + search === "/"
    ? SIGN_IN
    : `${SIGN_IN}?${new URLSearchParams({ next: pathname + search })}`;
}

export function DeadEnd({ reason }: { reason: "missing" | "forbidden" }) {
  const { t } = useTranslation();
  return (
    <PageFrame title={t(`${reason}.title`)} ownHeading>
      <Empty
        icon={reason === "missing" ? IconMapOff : IconLock}
        title={t(`${reason}.title`)}
        hint={t(`${reason}.hint`)}
        isWholePage
      >
        <Button component={Link} to="/" variant="light">
          {t("toCatalogue")}
        </Button>
      </Empty>
    </PageFrame>
  );
}

export function Guard({ route }: { route: (typeof ROUTES)[number] }) {
  const [library, me, location] = [useLibrary(), useMe(), useLocation()];
  if (route.when && !route.when(library)) return <DeadEnd reason="missing" />;
  if (!isShown(route, library, me)) {
    return me ? <DeadEnd reason="forbidden" /> : <Navigate to={signInPath(location)} replace />;
  }
  return (
    <Suspense key={route.path} fallback={<Loading />}>
      <route.Page />
    </Suspense>
  );
}
