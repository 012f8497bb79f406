import { Select, Text } from "@mantine/core";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { messageOf, read } from "@/api";
import { borrowerOf, particularsOf } from "@/components/patron";
import { useTyped } from "@/components/typing";

const SHOWN = 8;

type Option = { value: string; label: string; detail: string };

const SEARCHES = {
  async patron(q: string): Promise<Option[]> {
    const found = await read("/api/patron/list", { query: { q, page_size: SHOWN } });
    return found.map((one) => ({
      value: String(one.user_id),
      label: borrowerOf(one).name,
      detail: particularsOf(one),
    }));
  },
  async title(q: string): Promise<Option[]> {
    const found = await read("/api/book/list", { query: { q, page_size: SHOWN } });
    return found.map((one) => ({
      value: String(one.book_id),
      label: one.title,
      detail: one.authors.join(", "),
    }));
  },
};

type Props = { subject: keyof typeof SEARCHES; onPick: (id: number | undefined) => void };

export function Picker({ subject, onPick }: Props) {
  const { t } = useTranslation("holds");
  const [typed, setTyped] = useState("");
  const [picked, setPicked] = useState<Option | null>(null);
  const q = useTyped(typed);
  const found = useQuery({
    queryKey: ["hold picker", subject, q],
    queryFn: () => SEARCHES[subject](q),
    enabled: q !== "" && !picked,
    placeholderData: keepPreviousData,
  });
  const options = picked ? [picked] : (found.data ?? []);
  const optionOf = (value: string | null) => options.find((one) => one.value === value) ?? null;

  function pick(option: Option | null): void {
    setPicked(option);
    onPick(option ? Number(option.value) : undefined);
  }

  return (
    <Select
      label={t(`pick.${subject}`)}
      placeholder={t(`pick.${subject}Hint`)}
      size="md"
      data-autofocus
      searchable
      maxLength={200}
      data={options}
      filter={({ options: all }) => all}
      value={picked?.value ?? null}
      onChange={(value) => pick(optionOf(value))}
      searchValue={typed}
      onSearchChange={setTyped}
      onInput={() => picked && pick(null)}
      nothingFoundMessage={found.data && t("noMatch")}
      error={found.error && messageOf(found.error)}
      renderOption={({ option }) => (
        <div>
          <bdi>{option.label}</bdi>
          <Text size="xs" c="dimmed">
            {optionOf(option.value)?.detail}
          </Text>
        </div>
      )}
    />
  );
}
