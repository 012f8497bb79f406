import { Button, Group, Text, TextInput } from "@mantine/core";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { usePage } from "@/api";
import { Refusal } from "@/components/States";
import { useFormat } from "@/format";

/** Chooses all the copies that an import, or a day's cataloguing, gave a barcode. */
export function NewCopies({ chosen, onChoose }: { chosen: string | null; onChoose: (ids: string) => void }) {
  const { t } = useTranslation("cataloguing");
  const [day, setDay] = useState(useFormat().today);
  // The field passes through the years 2, 20 and 202 while 2026 is typed.
  const enabled = day > "1970-01-01";
  const found = usePage("/api/label/batches", { query: { first_day: day } }, { enabled });
  const batches = enabled ? found.data?.items : undefined;
  return (
    <>
      <Group align="flex-end" gap="xs">
        <TextInput
          type="date"
          label={t("labels.since")}
          value={day}
          onChange={(event) => setDay(event.currentTarget.value)}
        />
        {batches?.length === 0 && (
          <Text c="dimmed" pb={6}>
            {t("labels.noneSince")}
          </Text>
        )}
        {batches?.map(({ copy_ids, count }, place) => (
          <Button
            key={copy_ids}
            variant={copy_ids === chosen ? "filled" : "light"}
            aria-pressed={copy_ids === chosen}
            onClick={() => onChoose(copy_ids)}
          >
            {t(batches.length > 1 ? "labels.part" : "labels.chooseNew", { count, part: place + 1 })}
          </Button>
        ))}
      </Group>
      <Refusal error={found.error} />
    </>
  );
}
