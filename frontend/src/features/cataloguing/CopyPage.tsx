import { Button, Card, Group, Stack, Text, TextInput, Title, VisuallyHidden } from "@mantine/core";
import { IconScan } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { type Schema, usePage, useRead, write } from "@/api";
import { useAddress } from "@/components/address";
import { BookLine } from "@/components/BookLine";
import { FormDialog } from "@/components/FormDialog";
import { PageFrame } from "@/components/PageFrame";
import { Paging } from "@/components/Paging";
import { Empty, Loaded } from "@/components/States";
import { StatusBadge } from "@/components/StatusBadge";
import { useFormat } from "@/format";
import { type CopyDetails, CopyFields } from "./CopyFields";
import { Happening } from "./Happening";
import { LabelsButton } from "./printing";
import { ScanField } from "./ScanField";
import { StatusMenu } from "./StatusMenu";

const PAGE_SIZE = 25;

type DialogProps = { copy: Schema<"Copy">; onClose: () => void };

function EditDialog({ copy: { copy_id, copy_type, branch_id, price, price_note }, onClose }: DialogProps) {
  const { t } = useTranslation("cataloguing");
  const [body, setBody] = useState<CopyDetails>({ copy_type, branch_id, price, price_note });
  const save = () => write("put", "/api/copy/update/{copy_id}", { path: { copy_id }, body });
  return (
    <FormDialog title={t("copy.edit")} action={save} onClose={onClose}>
      <CopyFields value={body} onChange={setBody} />
    </FormDialog>
  );
}

function TagDialog({ copy: { barcode }, onClose }: DialogProps) {
  const { t } = useTranslation("cataloguing");
  const [tag, setTag] = useState("");
  const save = () => write("post", "/api/copy/tag", { body: { barcode, tag } });
  return (
    <FormDialog title={t("copy.giveTag")} action={save} onClose={onClose}>
      <TextInput
        label={t("copy.tag")}
        description={t("copy.tagHint")}
        required
        data-autofocus
        value={tag}
        onChange={(event) => setTag(event.currentTarget.value)}
      />
    </FormDialog>
  );
}

/** The details that a copy, or an entry in its history, has. */
function Details({ of, more }: { of: Schema<"Copy"> | Schema<"CopyHappening">; more: unknown[] }) {
  const { t } = useTranslation("cataloguing");
  const format = useFormat();
  const due = of.due_day && t("copy.due", { day: format.day(of.due_day) });
  const parts = [of.copy_type, of.branch_name, of.price && format.money(of.price), ...more, due];
  return <Text size="sm">{parts.filter(Boolean).join(" · ")}</Text>;
}

function History({ copyId }: { copyId: number }) {
  const { t } = useTranslation("cataloguing");
  const format = useFormat();
  const query = { page: useAddress().page, page_size: PAGE_SIZE };
  const history = usePage("/api/copy/history/{copy_id}", { path: { copy_id: copyId }, query });
  return (
    <Card>
      <Title order={2} mb="md">
        {t("history.title")}
      </Title>
      <Loaded query={history}>
        {({ items, total }) => (
          <Stack gap="lg">
            {items.map((entry) => (
              <Happening key={entry.event_id} entry={entry}>
                <Details
                  of={entry}
                  more={[
                    entry.patron_name,
                    entry.fine && t("history.fine", { fine: format.money(entry.fine) }),
                  ]}
                />
              </Happening>
            ))}
            <Paging total={total} pageSize={PAGE_SIZE} />
          </Stack>
        )}
      </Loaded>
    </Card>
  );
}

function Found({ copy }: { copy: Schema<"Copy"> }) {
  const { t } = useTranslation("cataloguing");
  const [open, setOpen] = useState<"edit" | "tag">();
  const close = () => setOpen(undefined);
  return (
    <>
      <Card>
        <BookLine book={copy.book} coverWidth={72}>
          <Group gap="xs" mt={4}>
            <Text fw={600}>{copy.barcode}</Text>
            <StatusBadge status={copy.status} />
          </Group>
          <Details of={copy} more={[copy.price_note, t(copy.tagged ? "copy.tagged" : "copy.untagged")]} />
        </BookLine>
        <Group gap="xs" mt="md">
          <Button variant="default" onClick={() => setOpen("edit")}>
            {t("copy.edit")}
          </Button>
          <Button variant="default" onClick={() => setOpen("tag")}>
            {t("copy.giveTag")}
          </Button>
          <StatusMenu barcodes={[copy.barcode]} />
          <LabelsButton copyIds={[copy.copy_id]}>{t("copy.label")}</LabelsButton>
          <Button component={Link} to={`/titles/${copy.book_id}/copies`} variant="subtle">
            {t("copy.siblings")}
          </Button>
          <Button component={Link} to={`/ledger?copy_id=${copy.copy_id}`} variant="subtle">
            {t("timeline")}
          </Button>
        </Group>
      </Card>
      <History copyId={copy.copy_id} />
      {open === "edit" && <EditDialog copy={copy} onClose={close} />}
      {open === "tag" && <TagDialog copy={copy} onClose={close} />}
    </>
  );
}

export default function CopyPage() {
  const { t } = useTranslation("cataloguing");
  const { params, change } = useAddress();
  const item = params.get("item") ?? "";
  const copy = useRead("/api/copy/find", { query: { item } }, { enabled: item !== "" });
  return (
    <PageFrame title={t("nav.copy")} width="text">
      <ScanField label={t("copy.scan")} onScan={(code) => change({ item: code })} />
      <VisuallyHidden role="status">
        {copy.data && `${copy.data.book.title}: ${t(`status.${copy.data.status}`)}`}
      </VisuallyHidden>
      {item ? (
        <Loaded query={copy}>{(found) => <Found key={found.copy_id} copy={found} />}</Loaded>
      ) : (
        <Empty icon={IconScan} title={t("copy.none")} hint={t("copy.noneHint")} />
      )}
    </PageFrame>
  );
}
