import { Button, Card } from "@mantine/core";
import { IconHourglass, IconShieldCheck } from "@tabler/icons-react";
import { useTranslation } from "react-i18next";
import { Link, Navigate, useParams, useSearchParams } from "react-router";
import { useMe } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { Empty } from "@/components/States";

export default function DonePage() {
  const { t } = useTranslation("privacy");
  const [{ way }, me] = [useParams(), useMe()];
  const isUnfinished = useSearchParams()[0].has("unfinished");
  // The session of an account that has yet to be erased is still good.
  if ((me && !isUnfinished) || (way !== "erase" && way !== "afresh"))
    return <Navigate to="/privacy" replace />;
  const words = isUnfinished
    ? { icon: IconHourglass, title: t(`${way}.underWay`), hint: t("unfinished") }
    : { icon: IconShieldCheck, title: t(`${way}.done`), hint: t(`${way}.next`) };
  return (
    <PageFrame title={t("title")} part={words.title} width="narrow">
      <Card role="status">
        <Empty {...words}>
          <Button component={Link} to={way === "erase" ? "/" : "/sign-in"} variant="light">
            {t(`${way}.onward`)}
          </Button>
        </Empty>
      </Card>
    </PageFrame>
  );
}
