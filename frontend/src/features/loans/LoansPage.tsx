import { Alert, Anchor, Group } from "@mantine/core";
import { IconBookmark, IconCoins } from "@tabler/icons-react";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { type Schema, usePage } from "@/api";
import { OwnPage } from "@/components/OwnPage";
import { PatronStanding } from "@/components/PatronStanding";
import { useFormat } from "@/format";
import { CalendarFeed } from "../wishlist/CalendarFeed";
import { Borrow } from "./Borrow";
import { LoanList } from "./LoanList";

/** This is the page that a patron lands on, so it points to whatever needs them elsewhere. */
function Reminders({ patron: { user_id, debt } }: { patron: Schema<"Patron"> }) {
  const { t } = useTranslation("loans");
  const { money } = useFormat();
  const query = { state: "ready", page_size: 1 } as const;
  const count = usePage("/api/hold/user/{user_id}", { path: { user_id }, query }).data?.total ?? 0;
  return (
    <>
      {count > 0 && (
        <Alert color="green" role="status" icon={<IconBookmark />} title={t("ready.title", { count })}>
          <Anchor component={Link} to="/holds" inherit underline="always">
            {t("ready.link")}
          </Anchor>
        </Alert>
      )}
      {debt > 0 && (
        <Alert
          color="yellow"
          role="status"
          icon={<IconCoins />}
          title={t("debt.title", { debt: money(debt) })}
        >
          <Anchor component={Link} to="/balance" inherit underline="always">
            {t("debt.link")}
          </Anchor>
        </Alert>
      )}
    </>
  );
}

export default function LoansPage() {
  const { t } = useTranslation("loans");
  return (
    <OwnPage
      title={t("title")}
      lead={(patron) => (
        <Group gap="xs">
          {patron.card && t("card", { card: patron.card })}
          <PatronStanding patron={patron} />
        </Group>
      )}
    >
      {(patron) => (
        <>
          <Reminders patron={patron} />
          <Borrow />
          <LoanList userId={patron.user_id} />
          <CalendarFeed />
        </>
      )}
    </OwnPage>
  );
}
