import { ActionIcon, Button, Card, Group, Text, Title, UnstyledButton } from "@mantine/core";
import { IconChevronLeft, IconChevronRight } from "@tabler/icons-react";
import dayjs from "dayjs";
import { useTranslation } from "react-i18next";
import { type Schema, useRead } from "@/api";
import { useAddress } from "@/components/address";
import { Loaded } from "@/components/States";
import { addDays, useFormat } from "@/format";
import classes from "./Policies.module.css";
import { WEEKDAYS } from "./values";

type Props = {
  /** Days from this one on can be chosen. */
  earliest?: string;
  onChoose?: (day: string, closed?: Schema<"ClosedDay">) => void;
};

function Day({ day, closed, earliest, onChoose }: Props & { day: string; closed?: Schema<"ClosedDay"> }) {
  const { t } = useTranslation("policies");
  const format = useFormat();
  const date = dayjs(day);
  const look = {
    className: classes.day,
    style: { gridColumnStart: date.day() || 7 },
    "data-closed": closed && (closed.by_date ? "date" : "weekday"),
    "aria-current": day === format.today ? ("date" as const) : undefined,
    title: [format.weekday(day), t(closed ? "calendar.closed" : "calendar.open"), closed?.note]
      .filter(Boolean)
      .join(" · "),
    children: (
      <>
        {format.number(date.date())}
        {closed?.by_date && (
          <Text span fz={{ base: 9, sm: "xs" }} lh={1.15} lineClamp={3}>
            {closed.note || t("calendar.closed")}
          </Text>
        )}
      </>
    ),
  };
  return earliest && day >= earliest ? (
    <UnstyledButton {...look} aria-label={look.title} onClick={() => onChoose?.(day, closed)} />
  ) : (
    <div {...look} role="img" aria-label={look.title} />
  );
}

export function MonthView(props: Props) {
  const { t } = useTranslation("policies");
  const { today, locale, dayName } = useFormat();
  const { params, change } = useAddress();
  const thisMonth = today.slice(0, 7);
  const month = params.get("month")?.match(/^20\d\d-(0[1-9]|1[0-2])$/)?.[0] ?? thisMonth;
  const first = `${month}-01`;
  const days = Array.from({ length: dayjs(first).daysInMonth() }, (_, step) => addDays(first, step));
  const closed = useRead("/api/calendar", { query: { first_day: first, last_day: days.at(-1) ?? first } });
  const turn = (name: string, months: number, Icon: typeof IconChevronLeft) => (
    <ActionIcon
      variant="default"
      size="lg"
      aria-label={t(`calendar.${name}`)}
      onClick={() => change({ month: dayjs(first).add(months, "month").format("YYYY-MM") })}
    >
      <Icon size={18} />
    </ActionIcon>
  );
  return (
    <Card px={{ base: "xs", sm: "lg" }}>
      <Group gap="xs" mb="sm" wrap="nowrap">
        <Title order={2} mr="auto" aria-live="polite">
          {new Date(first).toLocaleDateString(locale, { month: "long", year: "numeric", timeZone: "UTC" })}
        </Title>
        {month !== thisMonth && (
          <Button variant="subtle" size="xs" onClick={() => change({ month: null })}>
            {t("calendar.today")}
          </Button>
        )}
        {turn("previous", -1, IconChevronLeft)}
        {turn("next", 1, IconChevronRight)}
      </Group>
      <Loaded query={closed}>
        {(found) => (
          <div className={classes.month}>
            {WEEKDAYS.map((number) => (
              <Text key={number} size="xs" c="dimmed" px={6} aria-hidden>
                {dayName(number, "short")}
              </Text>
            ))}
            {days.map((day) => (
              <Day key={day} day={day} closed={found.find((one) => one.day === day)} {...props} />
            ))}
          </div>
        )}
      </Loaded>
    </Card>
  );
}
