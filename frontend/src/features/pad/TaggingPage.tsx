import { Card, Group, Stack, Text, ThemeIcon } from "@mantine/core";
import { IconNfc } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Problem, read, type Schema, useWrite, write } from "@/api";
import { BookLine } from "@/components/BookLine";
import { FormDialog } from "@/components/FormDialog";
import { PageFrame } from "@/components/PageFrame";
import { Rows } from "@/components/Rows";
import { Empty, Loading, Refusal } from "@/components/States";
import { play } from "@/components/sounds";
import { Verdict } from "@/components/Verdict";
import { ScanField } from "@/features/cataloguing/ScanField";
import { ReaderChoice } from "@/features/stations/ReaderChoice";
import { usePad } from "./pad";

type Tagging = { copy: Schema<"Copy">; tag: string };

function Item({ item: { tag, known } }: { item: Schema<"PadItem"> }) {
  const { t } = useTranslation("pad");
  return (
    <Group component="li" wrap="nowrap" gap="sm">
      {known ? (
        <BookLine book={known.book}>
          <Verdict tone="done">{t("tagged", { barcode: known.barcode })}</Verdict>
        </BookLine>
      ) : (
        <>
          <ThemeIcon variant="light" color="yellow" size={44}>
            <IconNfc stroke={1.5} />
          </ThemeIcon>
          <div>
            <Text fw={600}>{t("blank")}</Text>
            <Text size="xs" c="dimmed">
              {tag}
            </Text>
          </div>
        </>
      )}
    </Group>
  );
}

function Tagger({ items }: { items: Schema<"PadItem">[] }) {
  const { t } = useTranslation("pad");
  const [replacing, setReplacing] = useState<Tagging>();

  async function record({ copy, tag }: Tagging): Promise<void> {
    await write("post", "/api/copy/tag", { body: { barcode: copy.barcode, tag } });
    play("done");
  }

  const tagging = useWrite(
    async (item: string) => {
      const [blank, ...others] = items.filter(({ known }) => !known);
      if (!blank) throw new Problem("no_new_tag", t("noBlank"));
      if (others.length > 0) throw new Problem("several_new_tags", t("severalBlank"));
      const copy = await read("/api/copy/find", { query: { item } });
      if (copy.tagged) setReplacing({ copy, tag: blank.tag });
      else await record({ copy, tag: blank.tag });
    },
    { onError: () => play("refused") },
  );
  return (
    <>
      <ScanField label={t("scan")} onScan={tagging.run} />
      <Refusal error={tagging.error} />
      {items.length === 0 && <Empty icon={IconNfc} title={t("empty")} hint={t("emptyHint")} />}
      <div role="status" aria-atomic={false}>
        <Rows>
          {items.map((item) => (
            <Item key={item.tag} item={item} />
          ))}
        </Rows>
      </div>
      {replacing && (
        <FormDialog
          title={t("replace.title")}
          confirm={t("replace.confirm")}
          action={() => record(replacing)}
          onClose={() => setReplacing(undefined)}
        >
          <BookLine book={replacing.copy.book} linked={false} />
          <Text>{t("replace.text", { barcode: replacing.copy.barcode })}</Text>
        </FormDialog>
      )}
    </>
  );
}

export default function TaggingPage() {
  const { t } = useTranslation("pad");
  const { items, choice } = usePad();
  return (
    <PageFrame title={t("title")} lead={t("lead")} width="text">
      <Card>
        <Stack>
          {choice ? <ReaderChoice {...choice} /> : <Loading />}
          {choice?.readers.length === 0 && <Empty icon={IconNfc} title={t("none")} hint={t("noneHint")} />}
          {items && <Tagger items={items} />}
        </Stack>
      </Card>
    </PageFrame>
  );
}
