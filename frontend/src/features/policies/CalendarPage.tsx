import { Button, Text } from "@mantine/core";
import { IconPlus } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { MANAGERS, type Schema, useHasRole, useRead } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { Loaded } from "@/components/States";
import { useFormat } from "@/format";
import { Closures } from "./Closures";
import { DatesDialog, WeekdaysDialog } from "./calendarDialogs";
import { HolidaysDialog } from "./HolidaysDialog";
import { MonthView } from "./MonthView";
import { Section } from "./PolicyFrame";
import { useValues } from "./values";

const DAYS_AHEAD = 730;

export default function CalendarPage() {
  const { t } = useTranslation("policies");
  const [isManager, { today }, { show }] = [useHasRole(MANAGERS), useFormat(), useValues()];
  const [open, setOpen] = useState<"holidays" | "weekdays" | Required<Schema<"Closure">> | null>(null);
  const earliest = useRead("/api/calendar/earliest", undefined, {
    enabled: isManager,
    meta: { live: false },
  }).data;
  const close = () => setOpen(null);
  const change = (first: string, last: string, closed: boolean) =>
    setOpen({ first_day: first, last_day: last, closed, note: "" });
  const actions = (
    <>
      <Button variant="default" onClick={() => setOpen("holidays")}>
        {t("holidays.title")}
      </Button>
      <Button leftSection={<IconPlus size={18} />} onClick={() => change(today, today, true)}>
        {t("calendar.add")}
      </Button>
    </>
  );
  return (
    <PageFrame
      title={t("calendar.title")}
      lead={t("calendar.lead")}
      actions={isManager && actions}
      width="text"
    >
      <MonthView earliest={earliest} onChoose={(day, closed) => change(day, day, !closed?.by_date)} />
      <Loaded query={useRead("/api/policy")}>
        {({ closed_weekdays }) => (
          <Section
            title={t("field.weekdays")}
            action={
              <Button variant="light" size="xs" onClick={() => setOpen("weekdays")}>
                {t("calendar.changeWeekdays")}
              </Button>
            }
          >
            <Text>{show("weekdays", closed_weekdays)}</Text>
            {open === "weekdays" && <WeekdaysDialog closed={closed_weekdays} onClose={close} />}
          </Section>
        )}
      </Loaded>
      <Section title={t("calendar.coming")}>
        <Closures
          days={DAYS_AHEAD}
          onOpen={isManager ? ({ first, last }) => change(first, last, false) : undefined}
        />
      </Section>
      {open === "holidays" && <HolidaysDialog onClose={close} />}
      {open instanceof Object && <DatesDialog start={open} earliest={earliest} onClose={close} />}
    </PageFrame>
  );
}
