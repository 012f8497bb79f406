import { Alert, Anchor, Button, Card, Group, NativeSelect, Table, Text, TextInput } from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { IconSearch, IconUserPlus, IconUsers } from "@tabler/icons-react";
import { type FormEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { Link, useNavigate } from "react-router";
import { read, type Schema, useLibrary, usePage } from "@/api";
import { useAddress } from "@/components/address";
import { PageFrame } from "@/components/PageFrame";
import { Paging } from "@/components/Paging";
import { Empty, Loaded } from "@/components/States";
import { useTyped } from "@/components/typing";
import { useFormat } from "@/format";
import { NewPatronDialog } from "./patronDialogs";
import { nameOf, Standing } from "./Standing";

const PAGE_SIZE = 30;
const GROUPS = ["registered", "active", "inactive", "expired", "in_debt", "unenrolled"] as const;

function Search() {
  const { t } = useTranslation("people");
  const navigate = useNavigate();
  const { params, change } = useAddress();
  const [text, setText] = useState(params.get("q") ?? "");
  const types = useLibrary().patron_types.map(({ id, name }) => ({ value: String(id), label: name }));
  const filter = (name: string, options: { value: string; label: string }[]) => (
    <NativeSelect
      size="md"
      flex="1 1 140px"
      aria-label={t(`filter.${name}`)}
      data={[{ value: "", label: t(`filter.any_${name}`) }, ...options]}
      value={params.get(name) ?? ""}
      onChange={(event) => change({ [name]: event.currentTarget.value })}
    />
  );

  // A scanner's Enter comes before the list has caught up, so this asks for itself.
  async function openOnlyMatch(event: FormEvent) {
    event.preventDefault();
    const [only, another] = await read("/api/patron/list", { query: { q: text, page_size: 2 } }).catch(
      () => [],
    );
    if (text && only && !another) await navigate(`/patrons/${only.user_id}`);
  }

  return (
    <Group component="form" role="search" gap="xs" onSubmit={openOnlyMatch}>
      <TextInput
        type="search"
        size="md"
        flex="8 1 280px"
        maxLength={200}
        autoFocus
        aria-label={t("patrons.search")}
        placeholder={t("patrons.search")}
        leftSection={<IconSearch size={18} />}
        value={text}
        onChange={({ currentTarget: { value } }) => {
          setText(value);
          change({ q: value }, { replace: true });
        }}
      />
      {filter(
        "group",
        GROUPS.map((value) => ({ value, label: t(`group.${value}`) })),
      )}
      {filter("type", types)}
    </Group>
  );
}

function Registrations() {
  const { t } = useTranslation("people");
  const count = usePage("/api/patron/list", { query: { group: "registered", page_size: 1 } }).data?.total;
  if (!count) return null;
  return (
    <Alert color="yellow" py="xs" role="status">
      <Anchor component={Link} to="/patrons?group=registered" size="sm" underline="always">
        {t("patrons.waiting", { count })}
      </Anchor>
    </Alert>
  );
}

function PatronTable({ patrons }: { patrons: Schema<"Patron">[] }) {
  const { t } = useTranslation("people");
  const { money } = useFormat();
  return (
    <Table verticalSpacing="xs">
      <Table.Thead>
        <Table.Tr>
          <Table.Th>{t("field.real_name")}</Table.Th>
          <Table.Th visibleFrom="sm">{t("field.card")}</Table.Th>
          <Table.Th visibleFrom="sm">{t("field.patron_type")}</Table.Th>
          <Table.Th visibleFrom="sm">{t("field.debt")}</Table.Th>
          <Table.Th w={{ base: 120, sm: 160 }}>{t("filter.group")}</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {patrons.map((patron) => (
          <Table.Tr key={patron.user_id}>
            <Table.Td style={{ overflowWrap: "anywhere" }}>
              <Anchor component={Link} to={`/patrons/${patron.user_id}`} fw={500}>
                <bdi>{nameOf(patron)}</bdi>
              </Anchor>
              <Text size="xs" c="dimmed">
                {[patron.department, patron.email].filter(Boolean).join(" · ")}
              </Text>
            </Table.Td>
            <Table.Td visibleFrom="sm">{patron.card}</Table.Td>
            <Table.Td visibleFrom="sm">{patron.patron_type}</Table.Td>
            <Table.Td visibleFrom="sm">{patron.debt > 0 && money(patron.debt)}</Table.Td>
            <Table.Td>
              <Standing patron={patron} />
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

export default function PatronsPage() {
  const { t } = useTranslation("people");
  const { params, page } = useAddress();
  const [isAdding, adding] = useDisclosure();
  const q = useTyped(params.get("q") ?? "");
  const group = GROUPS.find((known) => known === params.get("group"));
  const patron_type = Number(params.get("type")) || undefined;
  const found = usePage("/api/patron/list", { query: { q, group, patron_type, page, page_size: PAGE_SIZE } });
  const empty = q || group || patron_type ? "unmatched" : "none";
  return (
    <PageFrame
      title={t("patrons.title")}
      lead={<span role="status">{t("patrons.count", { count: found.data?.total ?? 0 })}</span>}
      actions={
        <Button leftSection={<IconUserPlus size={18} />} onClick={adding.open}>
          {t("patrons.add")}
        </Button>
      }
    >
      {group !== "registered" && <Registrations />}
      <Search />
      <Loaded
        query={found}
        empty={<Empty icon={IconUsers} title={t(`patrons.${empty}`)} hint={t(`patrons.${empty}Hint`)} />}
      >
        {({ items, total }) => (
          <>
            <Card py="xs">
              <PatronTable patrons={items} />
            </Card>
            <Paging total={total} pageSize={PAGE_SIZE} />
          </>
        )}
      </Loaded>
      {isAdding && <NewPatronDialog onClose={adding.close} />}
    </PageFrame>
  );
}
