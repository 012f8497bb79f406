import {
  ActionIcon,
  Anchor,
  Button,
  Card,
  ColorSwatch,
  Group,
  Stack,
  Table,
  Tabs,
  Text,
  TextInput,
} from "@mantine/core";
import { IconPencil, IconPlus, IconSearch, IconTrash } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { usePage } from "@/api";
import { useAddress } from "@/components/address";
import { categoryColour } from "@/components/Cover";
import { FormDialog } from "@/components/FormDialog";
import { PageFrame } from "@/components/PageFrame";
import { Paging } from "@/components/Paging";
import { Empty, Loaded } from "@/components/States";
import { useTypeInAddress } from "@/components/typing";
import { HeadingDialog } from "./HeadingDialog";
import { deleteHeading, type Heading, headingOf, KINDS, type Kind } from "./headingKinds";

const PAGE_SIZE = 100;
const KIND_NAMES = Object.keys(KINDS) as Kind[];

function HeadingRow({ kind, heading }: { kind: Kind; heading: Heading }) {
  const { t } = useTranslation("cataloguing");
  const [open, setOpen] = useState<"edit" | "delete">();
  const close = () => setOpen(undefined);
  const { id, name, titles, above, values } = heading;
  const details = KINDS[kind].details.map((detail) => values[detail]).filter(Boolean);
  return (
    <Table.Tr>
      <Table.Td>
        <Group gap="sm" wrap="nowrap" pl={Math.min(above.length, 5) * 22}>
          {kind === "category" && (
            <ColorSwatch color={categoryColour(name, values.colour)} size={16} flex="none" />
          )}
          <div>
            <Anchor component={Link} to={`/?${kind}_id=${id}`} c="inherit">
              <bdi>{name}</bdi>
            </Anchor>
            <Text size="sm" c="dimmed" lineClamp={2}>
              {details.join(" · ")}
            </Text>
          </div>
        </Group>
      </Table.Td>
      <Table.Td ta="right" c="dimmed" visibleFrom="xs" style={{ whiteSpace: "nowrap" }}>
        {titles > 0 && t("headings.titles", { count: titles })}
      </Table.Td>
      <Table.Td w={88}>
        <Group gap={4} wrap="nowrap">
          <ActionIcon
            variant="subtle"
            size="lg"
            aria-label={t("headings.edit", { name })}
            onClick={() => setOpen("edit")}
          >
            <IconPencil size={18} />
          </ActionIcon>
          {titles === 0 && !heading.isParent && (
            <ActionIcon
              variant="subtle"
              size="lg"
              color="red"
              aria-label={t("headings.delete", { name })}
              onClick={() => setOpen("delete")}
            >
              <IconTrash size={18} />
            </ActionIcon>
          )}
        </Group>
        {open === "edit" && <HeadingDialog kind={kind} heading={heading} onClose={close} />}
        {open === "delete" && (
          <FormDialog
            title={t("headings.delete", { name })}
            danger={t("headings.confirm")}
            action={() => deleteHeading(kind, id)}
            onClose={close}
          >
            <Text>{t("headings.deleteHint")}</Text>
          </FormDialog>
        )}
      </Table.Td>
    </Table.Tr>
  );
}

function HeadingList({ kind }: { kind: Kind }) {
  const { t } = useTranslation("cataloguing");
  const { params, page } = useAddress();
  const [isAdding, setAdding] = useState(false);
  const name = params.get("name") ?? "";
  const rows = usePage(KINDS[kind].list, { query: { name, page, page_size: PAGE_SIZE } });
  const filterSoon = useTypeInAddress("name");
  return (
    <Card>
      <Stack>
        <Group gap="xs">
          <TextInput
            type="search"
            flex="1 1 180px"
            maxLength={200}
            aria-label={t("headings.find")}
            placeholder={t("headings.find")}
            leftSection={<IconSearch size={18} />}
            defaultValue={name}
            onChange={(event) => filterSoon(event.currentTarget.value)}
          />
          <Button leftSection={<IconPlus size={18} />} onClick={() => setAdding(true)}>
            {t(`headings.add.${kind}`)}
          </Button>
        </Group>
        <Loaded
          query={rows}
          empty={<Empty title={t(name ? "headings.nothing" : "headings.empty", { name })} />}
        >
          {({ items, total }) => (
            <>
              <Table verticalSpacing={6}>
                <Table.Tbody>
                  {items.map(headingOf).map((heading) => (
                    <HeadingRow key={heading.id} kind={kind} heading={heading} />
                  ))}
                </Table.Tbody>
              </Table>
              <Paging total={total} pageSize={PAGE_SIZE} />
            </>
          )}
        </Loaded>
      </Stack>
      {isAdding && <HeadingDialog kind={kind} onClose={() => setAdding(false)} />}
    </Card>
  );
}

export default function HeadingsPage() {
  const { t } = useTranslation("cataloguing");
  const { params, change } = useAddress();
  const kind = KIND_NAMES.find((name) => name === params.get("kind")) ?? "category";
  return (
    <PageFrame title={t("headings.title")} lead={t("headings.lead")} width="text">
      <Tabs value={kind} onChange={(next) => change({ kind: next, name: null })}>
        <Tabs.List mb="lg">
          {KIND_NAMES.map((name) => (
            <Tabs.Tab key={name} value={name}>
              {t(`headings.tab.${name}`)}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={kind}>
          <HeadingList key={kind} kind={kind} />
        </Tabs.Panel>
      </Tabs>
    </PageFrame>
  );
}
