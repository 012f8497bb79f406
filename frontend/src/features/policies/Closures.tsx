import { Button, Group, Text } from "@mantine/core";
import { useTranslation } from "react-i18next";
import { type Schema, useRead } from "@/api";
import { Rows } from "@/components/Rows";
import { Loaded } from "@/components/States";
import { addDays, useFormat } from "@/format";
import { useValues } from "./values";

type Run = { first: string; last: string; note: string };

function runsOf(days: Schema<"ClosedDay">[]): Run[] {
  const runs: Run[] = [];
  for (const { day, note } of days.filter(({ by_date }) => by_date)) {
    const run = runs.at(-1);
    if (run?.note === note && addDays(run.last, 1) === day) run.last = day;
    else runs.push({ first: day, last: day, note });
  }
  return runs;
}

/** The closed dates of the days ahead. Neighbours with one reason are one line. */
export function Closures({ days, onOpen }: { days: number; onOpen?: (run: Run) => void }) {
  const { t } = useTranslation("policies");
  const [{ today }, { span }] = [useFormat(), useValues()];
  return (
    <Loaded query={useRead("/api/calendar", { query: { first_day: today, last_day: addDays(today, days) } })}>
      {(closed) =>
        closed.some(({ by_date }) => by_date) ? (
          <Rows>
            {runsOf(closed).map((run) => (
              <Group key={run.first} component="li" justify="space-between" wrap="nowrap">
                <div style={{ overflowWrap: "anywhere" }}>
                  <Text>{span(run.first, run.last)}</Text>
                  <Text size="sm" c="dimmed">
                    {run.note}
                  </Text>
                </div>
                {onOpen && (
                  <Button variant="subtle" size="xs" flex="none" onClick={() => onOpen(run)}>
                    {t("dates.reopen")}
                  </Button>
                )}
              </Group>
            ))}
          </Rows>
        ) : (
          <Text c="dimmed">{t("calendar.noClosures")}</Text>
        )
      }
    </Loaded>
  );
}
