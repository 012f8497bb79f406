import { ActionIcon, Button, Card, Group, Text, TextInput } from "@mantine/core";
import { IconLayoutRows, IconPencil, IconPlus, IconSearch, IconTrash } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { type Schema, usePage, write } from "@/api";
import { useAddress } from "@/components/address";
import { BranchSelect, deskBranch } from "@/components/branch";
import { FormDialog } from "@/components/FormDialog";
import { PageFrame } from "@/components/PageFrame";
import { Paging } from "@/components/Paging";
import { Rows } from "@/components/Rows";
import { Empty, Loaded } from "@/components/States";
import { useTypeInAddress } from "@/components/typing";
import { useFormat } from "@/format";

const PAGE_SIZE = 50;

function RowDialog({ shelf, onClose }: { shelf?: Schema<"Shelf">; onClose: () => void }) {
  const { t } = useTranslation("shelves");
  const [name, setName] = useState(shelf?.name ?? "");
  const [tag, setTag] = useState(shelf?.tag ?? "");
  const [branch_id, setBranch] = useState(shelf?.branch_id ?? deskBranch());
  const body = { name, branch_id, tag: tag.trim() || null };
  const save = () =>
    shelf
      ? write("put", "/api/shelf/update/{shelf_id}", { path: { shelf_id: shelf.shelf_id }, body })
      : write("post", "/api/shelf/create", { body });
  return (
    <FormDialog title={shelf ? t("edit", { name: shelf.name }) : t("add")} action={save} onClose={onClose}>
      <TextInput
        label={t("name")}
        required
        data-autofocus
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      <BranchSelect label={t("branch")} branch={branch_id} onChoose={setBranch} />
      <TextInput
        label={t("tag")}
        description={t("tagHint")}
        value={tag}
        onChange={(event) => setTag(event.currentTarget.value)}
      />
    </FormDialog>
  );
}

function SweepButtons({ shelfId, variant }: { shelfId?: number; variant: string }) {
  const { t } = useTranslation("shelves");
  return ["check", "index"].map((job) => (
    <Button
      key={job}
      component={Link}
      to={`/shelves/sweep?job=${job}${shelfId ? `&row=${shelfId}` : ""}`}
      variant={variant}
      px={shelfId ? "xs" : undefined}
    >
      {t(`${job}.${shelfId ? "button" : "byTag"}`)}
    </Button>
  ));
}

function Row({ shelf }: { shelf: Schema<"Shelf"> }) {
  const { t } = useTranslation("shelves");
  const { date } = useFormat();
  const [open, setOpen] = useState<"edit" | "remove">();
  const close = () => setOpen(undefined);
  const { shelf_id, name, indexed_at } = shelf;
  const indexed = indexed_at ? t("indexed", { day: date(indexed_at) }) : t("neverIndexed");
  return (
    <Group component="li" gap={4}>
      <div style={{ flex: "1 1 220px" }}>
        <Text fw={600}>{name}</Text>
        <Text size="sm" c="dimmed">
          {[shelf.branch_name, t("copies", { count: shelf.copy_count }), indexed].join(" · ")}
        </Text>
      </div>
      <SweepButtons shelfId={shelf_id} variant="subtle" />
      <ActionIcon
        variant="subtle"
        color="gray"
        size="lg"
        aria-label={t("edit", { name })}
        onClick={() => setOpen("edit")}
      >
        <IconPencil size={18} stroke={1.6} />
      </ActionIcon>
      <ActionIcon
        variant="subtle"
        color="gray"
        size="lg"
        aria-label={t("remove", { name })}
        onClick={() => setOpen("remove")}
      >
        <IconTrash size={18} stroke={1.6} />
      </ActionIcon>
      {open === "edit" && <RowDialog shelf={shelf} onClose={close} />}
      {open === "remove" && (
        <FormDialog
          title={t("remove", { name })}
          danger={t("removeConfirm")}
          action={() => write("delete", "/api/shelf/delete/{shelf_id}", { path: { shelf_id } })}
          onClose={close}
        >
          <Text>{t("removeText")}</Text>
        </FormDialog>
      )}
    </Group>
  );
}

export default function ShelvesPage() {
  const { t } = useTranslation("shelves");
  const { params, page } = useAddress();
  const [isAdding, setAdding] = useState(false);
  const q = params.get("q") ?? "";
  const search = useTypeInAddress("q");
  const shelves = usePage("/api/shelf/list", { query: { q, page, page_size: PAGE_SIZE } });
  const add = (
    <Button leftSection={<IconPlus size={18} />} onClick={() => setAdding(true)}>
      {t("add")}
    </Button>
  );
  return (
    <PageFrame title={t("title")} lead={t("lead")} actions={add} width="text">
      <Group gap="xs">
        <TextInput
          flex="1 1 200px"
          aria-label={t("search")}
          placeholder={t("search")}
          leftSection={<IconSearch size={16} />}
          defaultValue={q}
          onChange={(event) => search(event.currentTarget.value)}
        />
        <SweepButtons variant="default" />
      </Group>
      <Card pt="xs">
        <Loaded
          query={shelves}
          empty={<Empty icon={IconLayoutRows} title={t("empty")} hint={t("emptyHint")} />}
        >
          {({ items }) => (
            <Rows>
              {items.map((shelf) => (
                <Row key={shelf.shelf_id} shelf={shelf} />
              ))}
            </Rows>
          )}
        </Loaded>
      </Card>
      <Paging total={shelves.data?.total ?? 0} pageSize={PAGE_SIZE} />
      {isAdding && <RowDialog onClose={() => setAdding(false)} />}
    </PageFrame>
  );
}
