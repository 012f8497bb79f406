import { Anchor, Avatar, Button, Card, CloseButton, Divider, Group, Stack, Text, Title } from "@mantine/core";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { useRead } from "@/api";
import { BookLine } from "@/components/BookLine";
import { useBranch } from "@/components/branch";
import { LoanStanding } from "@/components/LoanStanding";
import { PatronStanding } from "@/components/PatronStanding";
import { borrowerOf } from "@/components/patron";
import { Rows } from "@/components/Rows";
import { Loaded } from "@/components/States";
import { Verdict } from "@/components/Verdict";
import { useFormat } from "@/format";
import { useOpenLoans, useRenewals } from "../loans/openLoans";
import { clear, offerRenewal, returnCopy } from "./commands";
import { Payment } from "./Payment";

function ReadyHolds({ userId }: { userId: number }) {
  const { t } = useTranslation("desk");
  const { list } = useFormat();
  const [here] = useBranch("desk");
  const ready = useRead("/api/hold/user/{user_id}", { path: { user_id: userId }, query: { state: "ready" } });
  const titles = (ready.data ?? []).map(({ book, pickup }) =>
    t(pickup.id === here ? "patron.quoted" : "patron.readyAt", { title: book.title, branch: pickup.name }),
  );
  return titles.length > 0 && <Verdict tone="warning">{t("patron.ready", { titles: list(titles) })}</Verdict>;
}

function OpenLoans({ userId }: { userId: number }) {
  const { t } = useTranslation("desk");
  const loans = useOpenLoans(userId);
  const renewals = useRenewals(loans.data?.items ?? []);
  return (
    <Loaded
      query={loans}
      empty={
        <Text c="dimmed" size="sm">
          {t("patron.noLoans")}
        </Text>
      }
    >
      {({ items }) => (
        <div>
          <Group justify="space-between">
            <Title order={3} size="h5">
              {t("patron.loans", { count: items.length })}
            </Title>
            {items.length > 1 && renewals.isAnyAllowed && (
              <Button size="compact-sm" variant="subtle" onClick={() => offerRenewal(items)}>
                {t("patron.renewAll")}
              </Button>
            )}
          </Group>
          <Rows>
            {items.map((loan) => (
              <li key={loan.borrow_id}>
                <BookLine book={{ ...loan.book, authors: [] }}>
                  <LoanStanding loan={loan} />
                  {renewals.of(loan)?.ok === false && (
                    <Text size="xs">{t("loan.notRenewable", { why: renewals.of(loan)?.message })}</Text>
                  )}
                  <Group gap={6} mt={2} justify="flex-end">
                    <Text size="xs" c="dimmed" mr="auto">
                      {loan.barcode}
                    </Text>
                    {renewals.of(loan)?.ok && (
                      <Button size="compact-xs" variant="default" onClick={() => offerRenewal([loan])}>
                        {t("modes.renew")}
                      </Button>
                    )}
                    <Button size="compact-xs" variant="default" onClick={() => returnCopy(loan.barcode)}>
                      {t("modes.return")}
                    </Button>
                  </Group>
                </BookLine>
              </li>
            ))}
          </Rows>
        </div>
      )}
    </Loaded>
  );
}

export function PatronPanel({ userId }: { userId: number }) {
  const { t } = useTranslation("desk");
  const format = useFormat();
  const query = useRead("/api/patron/{user_id}", { path: { user_id: userId } });
  return (
    <Card component="section" aria-label={t("patron.label")}>
      <Loaded query={query}>
        {(patron) => {
          const { name } = borrowerOf(patron);
          const facts = [
            patron.patron_type,
            patron.card && t("patron.card", { card: patron.card }),
            patron.expires_on && t("patron.until", { day: format.day(patron.expires_on) }),
          ];
          return (
            <Stack gap="sm">
              <Group wrap="nowrap" align="flex-start" gap="sm">
                <Avatar name={name} color="ink" size={48} aria-hidden />
                <Stack gap={2} miw={0} flex={1}>
                  <Group gap="2px 10px">
                    <Title order={2} miw={0}>
                      <Anchor component={Link} to={`/patrons/${userId}`} inherit c="inherit">
                        <bdi>{name}</bdi>
                      </Anchor>
                    </Title>
                    <PatronStanding patron={patron} />
                  </Group>
                  <Text size="sm" c="dimmed">
                    {facts.filter(Boolean).join(" · ")}
                  </Text>
                </Stack>
                <CloseButton aria-label={t("patron.close")} title={t("patron.close")} onClick={clear} />
              </Group>
              <Group justify="space-between" gap="xs">
                <Text
                  fw={patron.debt ? 600 : undefined}
                  size={patron.debt ? "md" : "sm"}
                  c={patron.debt ? "var(--mantine-color-red-text)" : "dimmed"}
                >
                  {patron.debt
                    ? t("patron.owes", { debt: format.money(patron.debt) })
                    : t("patron.owesNothing")}
                </Text>
                <Payment patron={patron} />
              </Group>
              <ReadyHolds userId={userId} />
              <Divider color="var(--rule)" />
              <OpenLoans userId={userId} />
            </Stack>
          );
        }}
      </Loaded>
    </Card>
  );
}
