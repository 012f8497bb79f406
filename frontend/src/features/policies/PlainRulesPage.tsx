import { List, Text, Title } from "@mantine/core";
import { useTranslation } from "react-i18next";
import { type Schema, useRead } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { Loaded } from "@/components/States";
import { addDays, useFormat } from "@/format";
import { Closures } from "./Closures";
import { Section } from "./PolicyFrame";
import { useValues } from "./values";

const DAYS_AHEAD = 120;

type Props = { rulebook: Schema<"Rulebook"> };

function Sentences({ children }: { children: (string | false | undefined)[] }) {
  return (
    <List spacing={6} pr="md">
      {children.map((sentence) => sentence && <List.Item key={sentence}>{sentence}</List.Item>)}
    </List>
  );
}

function Opening({ rulebook: { closed_weekdays } }: Props) {
  const { t } = useTranslation("policies");
  const [{ today }, { show }] = [useFormat(), useValues()];
  const closed = useRead("/api/calendar", {
    query: { first_day: today, last_day: addDays(today, DAYS_AHEAD) },
  }).data;
  const isClosed = closed?.some(({ day }) => day === today);
  return (
    <Section title={t("plain.opening")}>
      <Text>
        {closed && <b>{t(isClosed ? "plain.closedToday" : "plain.openToday")} </b>}
        {closed_weekdays.length
          ? t("plain.weekdays", { days: show("weekdays", closed_weekdays) })
          : t("plain.everyDay")}
      </Text>
      <Title order={3}>{t("calendar.coming")}</Title>
      <Closures days={DAYS_AHEAD} />
    </Section>
  );
}

function Borrowing({ rulebook: { patron_types, copy_types, rules } }: Props) {
  const { t } = useTranslation("policies");
  const { show, renewals } = useValues();

  function sentence(patrons: number, { id, name }: Schema<"Choice">): string {
    const rule = rules.find((one) => one.patron_type === patrons && one.copy_type === id);
    if (!rule?.loan_limit) return t("plain.notLent", { name });
    return t("plain.rule", {
      name,
      count: rule.loan_limit,
      days: show("loan_days", rule.loan_days),
      renewals: renewals(rule),
    });
  }

  return (
    <Section title={t("part.borrowing")}>
      {patron_types.map(({ id, name, loan_limit }) => (
        <div key={id}>
          <Title order={3} mb={4}>
            {t("plain.patrons", { name, count: loan_limit })}
          </Title>
          <Sentences>{copy_types.map((copies) => sentence(id, copies))}</Sentences>
        </div>
      ))}
      <Text>{t("plain.due")}</Text>
    </Section>
  );
}

function Fines({ rulebook: { fees, settings } }: Props) {
  const { t } = useTranslation("policies");
  const [{ show }, { money }] = [useValues(), useFormat()];
  const rewards = useRead("/api/points/rewards").data;
  const isOn = (setting: string) => settings.some(({ name, on }) => on && name === setting);
  const isFined = fees.fine_per_day > 0;
  return (
    <Section title={t("plain.late")}>
      <Sentences>
        {[
          isFined ? t("plain.fine", { fine: money(fees.fine_per_day) }) : t("plain.noFine"),
          isFined && fees.grace_days > 0 && t("plain.grace", { count: fees.grace_days }),
          isFined && fees.cap_percent > 0 && t("plain.cap", { cap: show("cap_percent", fees.cap_percent) }),
          isFined && !isOn("stations_take_fined_returns") && t("plain.toDesk"),
          fees.lost_percent > 0 &&
            t("plain.lost", {
              fee: show("lost_percent", fees.lost_percent),
              price: money(fees.default_price),
            }),
          t("plain.debt"),
          t(isOn("patron_return_is_final") ? "plain.returnFinal" : "plain.returnClaim"),
          rewards &&
            rewards.points_per_return > 0 &&
            rewards.point_value > 0 &&
            t("plain.points", { count: rewards.points_per_return, value: money(rewards.point_value) }),
          t("plain.version"),
        ]}
      </Sentences>
    </Section>
  );
}

export default function PlainRulesPage() {
  const { t } = useTranslation("policies");
  return (
    <PageFrame title={t("plain.title")} width="text">
      <Loaded query={useRead("/api/policy")}>
        {(rulebook) => (
          <>
            <Opening rulebook={rulebook} />
            <Borrowing rulebook={rulebook} />
            <Fines rulebook={rulebook} />
          </>
        )}
      </Loaded>
    </PageFrame>
  );
}
