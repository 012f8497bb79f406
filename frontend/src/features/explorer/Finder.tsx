import { Combobox, Group, Loader, Text, TextInput, useCombobox } from "@mantine/core";
import { IconSearch } from "@tabler/icons-react";
import { useEffect, useState } from "react";
import { useTranslation } from "react-i18next";
import { useNavigate } from "react-router";
import { messageOf, type Schema, STAFF, useHasRole, useRead } from "@/api";
import { useTyped } from "@/components/typing";
import classes from "./Explorer.module.css";
import { STILL, TIMELINES, useNaming } from "./naming";

function addressOf({ kind, key, label }: Schema<"LedgerMatch">): string {
  if (!TIMELINES[kind]) return `/ledger/${kind}s/${key}`;
  // What matters of staff and stations is what they did.
  return `/ledger?${label?.role && label.role !== "patron" ? "by" : TIMELINES[kind]}=${key}`;
}

export function Finder() {
  const { t } = useTranslation("explorer");
  const [navigate, naming, list] = [useNavigate(), useNaming(), useCombobox()];
  const [text, setText] = useState("");
  const q = useTyped(text);
  const found = useRead("/api/explorer/search", { query: { q } }, { enabled: q !== "", ...STILL });
  const matches = q === text.trim() ? found.data : undefined;

  // biome-ignore lint/correctness/useExhaustiveDependencies: Enter is to open the first of each new list
  useEffect(() => void list.selectFirstOption(), [matches]);

  function open(address: string) {
    setText("");
    list.closeDropdown();
    void navigate(address);
  }

  return (
    <Combobox store={list} onOptionSubmit={open}>
      <Combobox.Target withExpandedAttribute>
        <TextInput
          role="combobox"
          size="md"
          aria-label={t("search.label")}
          placeholder={t(useHasRole(STAFF) ? "search.named" : "search.numbered")}
          leftSection={found.isFetching ? <Loader size={16} color="gray" /> : <IconSearch size={18} />}
          maxLength={200}
          value={text}
          onChange={(event) => {
            setText(event.currentTarget.value);
            list.openDropdown();
          }}
          onFocus={() => list.openDropdown()}
          onBlur={() => list.closeDropdown()}
        />
      </Combobox.Target>
      <Combobox.Dropdown hidden={!(matches || found.error)}>
        <Combobox.Options aria-label={t("search.label")} mah={360} style={{ overflowY: "auto" }}>
          {matches?.map((match) => (
            <Combobox.Option key={addressOf(match)} value={addressOf(match)}>
              <Group justify="space-between" wrap="nowrap">
                <Text truncate className={classes.capital}>
                  {match.label ? naming(match.kind, match.key, match.label) : match.key}
                </Text>
                <Text size="xs">{t(`search.kind.${match.kind}`)}</Text>
              </Group>
            </Combobox.Option>
          ))}
          {!matches?.length && (
            <Combobox.Empty>{found.error ? messageOf(found.error) : t("search.none")}</Combobox.Empty>
          )}
        </Combobox.Options>
      </Combobox.Dropdown>
    </Combobox>
  );
}
