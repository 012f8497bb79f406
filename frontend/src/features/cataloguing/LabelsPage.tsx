import { Button, Card, Group, Stack, Text, Title } from "@mantine/core";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { read, type Schema } from "@/api";
import { useAddress } from "@/components/address";
import { BookLine } from "@/components/BookLine";
import { PageFrame } from "@/components/PageFrame";
import { Refusal } from "@/components/States";
import { NewCopies } from "./NewCopies";
import { PatronCards } from "./PatronCards";
import { fromRanges, PrintControls, toRanges } from "./printing";
import { ScanField } from "./ScanField";

function CopyLabels() {
  const { t } = useTranslation("cataloguing");
  const { params, change } = useAddress();
  const numbers = fromRanges(params.get("copies") ?? "");
  const [last, setLast] = useState<{ copy?: Schema<"Copy">; error?: unknown }>({});

  async function add(item: string) {
    try {
      const copy = await read("/api/copy/find", { query: { item } });
      // Another scan may have been added while this one was looked up.
      const now = fromRanges(new URLSearchParams(window.location.search).get("copies") ?? "");
      change({ copies: toRanges([...new Set([...now, copy.copy_id])]) }, { replace: true });
      setLast({ copy });
    } catch (error) {
      setLast({ error });
    }
  }

  return (
    <Card>
      <Stack>
        <Title order={2}>{t("labels.copies")}</Title>
        <ScanField label={t("labels.scan")} onScan={add} />
        <Refusal error={last.error} />
        {last.copy && numbers.includes(last.copy.copy_id) && (
          <BookLine book={last.copy.book} linked={false}>
            <Text size="sm">{last.copy.barcode}</Text>
          </BookLine>
        )}
        <NewCopies chosen={params.get("copies")} onChoose={(copies) => change({ copies })} />
        <Group gap="xs" mih={30}>
          <Text role="status">
            {numbers.length ? t("labels.chosen", { count: numbers.length }) : t("labels.none")}
          </Text>
          {numbers.length > 0 && (
            <Button variant="subtle" size="xs" onClick={() => change({ copies: null })}>
              {t("labels.clear")}
            </Button>
          )}
        </Group>
        <PrintControls what="copies" numbers={numbers} />
      </Stack>
    </Card>
  );
}

export default function LabelsPage() {
  const { t } = useTranslation("cataloguing");
  return (
    <PageFrame title={t("labels.title")} lead={t("labels.lead")} width="text">
      <CopyLabels />
      <PatronCards />
    </PageFrame>
  );
}
