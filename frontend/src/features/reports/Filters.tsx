import { Button, Group, NativeSelect, TextInput } from "@mantine/core";
import { useEffect, useState } from "react";
import { useTranslation } from "react-i18next";
import { useLibrary } from "@/api";
import { useAddress } from "@/components/address";
import { addDays, daysBetween, useFormat } from "@/format";

const SPANS = [7, 30, 90, 365];
const USUAL_SPAN = 30;
const DAY = /^[12]\d{3}-\d\d-\d\d$/;

/** The days and the branch that the address names. */
export function useScope() {
  const { params } = useAddress();
  const { today } = useFormat();
  const dayAt = (name: string) => {
    const day = params.get(name) ?? "";
    return DAY.test(day) && Date.parse(day) >= 0 ? day : undefined;
  };
  const to = addDays(today, Math.min(0, daysBetween(today, dayAt("to") ?? today)));
  const from = dayAt("from") ?? addDays(to, 1 - USUAL_SPAN);
  return { first_day: from, last_day: to, branch_id: Number(params.get("branch")) || undefined };
}

/** Nothing, in a library with one branch. */
export function BranchFilter() {
  const { t } = useTranslation("reports");
  const { params, change } = useAddress();
  const { branches } = useLibrary();
  if (branches.length < 2) return null;
  return (
    <NativeSelect
      label={t("branch")}
      maw={260}
      data={[
        { value: "", label: t("allBranches") },
        ...branches.map(({ id, name }) => ({ value: String(id), label: name })),
      ]}
      value={params.get("branch") ?? ""}
      onChange={(event) => change({ branch: event.currentTarget.value })}
    />
  );
}

/** A day that is half typed, such as one in the year 0002, stays in the field and out of the address. */
function DayFilter({ end }: { end: "from" | "to" }) {
  const { t } = useTranslation("reports");
  const { change } = useAddress();
  const day = useScope()[end === "from" ? "first_day" : "last_day"];
  const [typed, setTyped] = useState(day);
  useEffect(() => setTyped(day), [day]);
  return (
    <TextInput
      type="date"
      label={t(end)}
      max={useFormat().today}
      value={typed}
      onBlur={() => setTyped(day)}
      onChange={({ currentTarget: { value } }) => {
        setTyped(value);
        if (DAY.test(value)) change({ [end]: value }, { replace: true });
      }}
    />
  );
}

export function Filters() {
  const { t } = useTranslation("reports");
  const { change } = useAddress();
  const { today } = useFormat();
  const { first_day: from, last_day: to } = useScope();
  return (
    <Group align="flex-end" gap="sm">
      <DayFilter end="from" />
      <DayFilter end="to" />
      <BranchFilter />
      <Button.Group aria-label={t("spans")}>
        {SPANS.map((count) => {
          const first = addDays(today, 1 - count);
          const isChosen = from === first && to === today;
          return (
            <Button
              key={count}
              px="sm"
              variant={isChosen ? "filled" : "default"}
              aria-pressed={isChosen}
              onClick={() => change({ from: count === USUAL_SPAN ? null : first, to: null })}
            >
              {t("days", { count })}
            </Button>
          );
        })}
      </Button.Group>
    </Group>
  );
}
