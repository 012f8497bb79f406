import { Checkbox, SimpleGrid, Stack, Text, TextInput } from "@mantine/core";
import { useForm } from "@mantine/form";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type Schema, write } from "@/api";
import { FormDialog } from "@/components/FormDialog";
import { useFormat } from "@/format";
import { WEEKDAYS } from "./values";

type DatesProps = { start: Required<Schema<"Closure">>; earliest?: string; onClose: () => void };

export function DatesDialog({ start, earliest, onClose }: DatesProps) {
  const { t } = useTranslation("policies");
  const { today } = useFormat();
  const form = useForm({
    initialValues: start,
    onValuesChange: ({ first_day: first, last_day: last }, previous) => {
      if (first !== previous.first_day && (last < first || last === previous.first_day))
        form.setFieldValue("last_day", first);
    },
  });
  const body = form.values;
  const verb = t(body.closed ? "dates.close" : "dates.open");
  const day = (name: string) => ({
    type: "date",
    required: true,
    withAsterisk: false,
    label: t(`dates.${name}`),
    ...form.getInputProps(`${name}_day`),
  });
  return (
    <FormDialog
      title={verb}
      confirm={verb}
      action={() => write("put", "/api/calendar/dates", { body })}
      onClose={onClose}
    >
      <SimpleGrid cols={2}>
        <TextInput {...day("first")} min={earliest} />
        <TextInput {...day("last")} min={body.first_day} />
      </SimpleGrid>
      {body.closed && (
        <TextInput
          label={t("dates.note")}
          description={t("dates.noteHint")}
          maxLength={128}
          data-autofocus
          {...form.getInputProps("note")}
        />
      )}
      <Text size="sm" c="dimmed">
        {t(`dates.${body.closed ? "closing" : "opening"}${body.first_day < today ? "Past" : ""}`)}
      </Text>
    </FormDialog>
  );
}

export function WeekdaysDialog({ closed, onClose }: { closed: number[]; onClose: () => void }) {
  const { t } = useTranslation("policies");
  const { dayName } = useFormat();
  const [chosen, setChosen] = useState(closed.map(String));
  const weekdays = chosen.map(Number).sort();
  return (
    <FormDialog
      title={t("field.weekdays")}
      disabled={weekdays.join() === closed.join() || weekdays.length === WEEKDAYS.length}
      action={() => write("put", "/api/calendar/weekdays", { body: { weekdays } })}
      onClose={onClose}
    >
      <Checkbox.Group description={t("calendar.weekdaysHint")} value={chosen} onChange={setChosen}>
        <Stack gap="xs" mt="sm">
          {WEEKDAYS.map((number) => (
            <Checkbox key={number} value={String(number)} label={dayName(number)} />
          ))}
        </Stack>
      </Checkbox.Group>
    </FormDialog>
  );
}
