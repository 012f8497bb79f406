import { Button, Group, Input, Popover, Text } from "@mantine/core";
import { IconFlask } from "@tabler/icons-react";
import { lazy, Suspense, useState } from "react";
import { useTranslation } from "react-i18next";
import { useLocation } from "react-router";
import { read, useRead, useWrite, write } from "@/api";
import { addDays, useFormat } from "@/format";
import { useProgress } from "./tourProgress";

const STEPS = { day: 1, week: 7 };
const SMALL = { size: "compact-xs", variant: "subtle" };

const Tour = lazy(() => import("../tour/Tour"));

/** The tour needs the books and patrons that `--empty` leaves out, where only one account has a card. */
function useIsStocked(): boolean {
  const accounts = useRead("/api/demo/accounts", undefined, { meta: { live: false } }).data ?? [];
  return accounts.filter(({ card }) => card).length > 1;
}

export default function SandboxBanner() {
  const { t } = useTranslation("sandbox");
  const format = useFormat();
  const [chosen, setChosen] = useState<string | null>(null);
  const move = useWrite(
    async (to: string | number) => {
      // Today is read afresh, since another page may have moved the clock.
      const day = typeof to === "string" ? to : addDays((await read("/api/library")).today, to);
      return write("post", "/api/demo/clock", { body: { to: format.instantAt(day, "12:00:00") } });
    },
    { onSuccess: () => setChosen(null) },
  );
  const [isStocked, [progress, setProgress], { pathname, search }] = [
    useIsStocked(),
    useProgress(),
    useLocation(),
  ];
  // Until it has been asked for, the tour keeps to the front page.
  const showsTour = isStocked && (progress === "new" ? pathname + search === "/" : progress !== "closed");
  const tomorrow = addDays(format.today, 1);
  return (
    <>
      <Group
        component="section"
        aria-label={t("name")}
        gap="2px 8px"
        px="md"
        py={6}
        bg="var(--mantine-primary-color-light)"
      >
        <IconFlask size={16} stroke={1.6} aria-hidden />
        <Text size="xs" mr="auto">
          <b>{t("name")}</b>{" "}
          <Text span inherit visibleFrom="sm">
            {t("what")}
          </Text>
        </Text>
        <Text size="xs" aria-live="polite">
          {t("today", { day: format.weekday(format.today) })}
        </Text>
        <Group gap={0}>
          {Object.entries(STEPS).map(([step, days]) => (
            <Button key={step} {...SMALL} disabled={move.isPending} onClick={() => move.run(days)}>
              {t(step)}
            </Button>
          ))}
          <Popover
            opened={chosen !== null}
            onDismiss={() => setChosen(null)}
            position="bottom-end"
            shadow="md"
            trapFocus
            returnFocus
          >
            <Popover.Target>
              <Button {...SMALL} onClick={() => setChosen(chosen === null ? tomorrow : null)}>
                {t("date")}
              </Button>
            </Popover.Target>
            <Popover.Dropdown>
              <Group
                component="form"
                gap="xs"
                onSubmit={(event) => {
                  event.preventDefault();
                  if (chosen) void move.run(chosen);
                }}
              >
                <Input
                  type="date"
                  required
                  min={tomorrow}
                  max="2099-12-31"
                  aria-label={t("to")}
                  value={chosen ?? ""}
                  onChange={(event) => setChosen(event.currentTarget.value)}
                />
                <Button type="submit" loading={move.isPending}>
                  {t("move")}
                </Button>
              </Group>
              <Text size="xs" c="dimmed" mt="xs">
                {t("forward")}
              </Text>
            </Popover.Dropdown>
          </Popover>
          {isStocked && (
            <Button
              {...SMALL}
              aria-expanded={showsTour}
              onClick={() => setProgress(showsTour ? "closed" : "list")}
            >
              {t("tour")}
            </Button>
          )}
        </Group>
      </Group>
      {showsTour && (
        <Suspense>
          <Tour />
        </Suspense>
      )}
    </>
  );
}
