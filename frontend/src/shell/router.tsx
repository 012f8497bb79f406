import { ModalsProvider } from "@mantine/modals";
import { Suspense } from "react";
import { useTranslation } from "react-i18next";
import { createBrowserRouter, Outlet, ScrollRestoration, useRouteError } from "react-router";
import { useMe } from "@/api";
import { useLiveConnection } from "@/api/live";
import { Failed, Loading } from "@/components/States";
import { DeadEnd, Guard } from "./Guard";
import { ROUTES } from "./registry";
import { Shell } from "./Shell";

function Connected() {
  const { t } = useTranslation();
  useLiveConnection(useMe()?.user_id);
  return (
    <ModalsProvider labels={{ confirm: t("confirm"), cancel: t("cancel") }}>
      <Outlet />
      <ScrollRestoration getKey={(location) => location.pathname} />
    </ModalsProvider>
  );
}

/** Reloading also mends the usual cause: the server was upgraded, and this page's scripts are gone. */
function Crashed() {
  return <Failed error={useRouteError()} onRetry={() => window.location.reload()} />;
}

const pages = (bare: boolean) =>
  ROUTES.filter((route) => Boolean(route.bare) === bare).map((route) => ({
    path: route.path,
    element: <Guard route={route} />,
    errorElement: <Crashed />,
  }));

export const router = createBrowserRouter([
  {
    element: (
      <Suspense fallback={<Loading />}>
        <Connected />
      </Suspense>
    ),
    errorElement: <Crashed />,
    children: [
      ...pages(true),
      {
        element: <Shell />,
        children: [...pages(false), { path: "*", element: <DeadEnd reason="missing" /> }],
      },
    ],
  },
]);
