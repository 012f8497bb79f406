import { Card, Select } from "@mantine/core";
import { IconSearch } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { usePage } from "@/api";
import { useTyped } from "@/components/typing";
import type { PatronTabProps } from "@/features/people/tabs";
import { Wishes } from "./Wishes";
import { useWishing } from "./wishing";

export default function PatronWishlist({ patron }: PatronTabProps) {
  const { t } = useTranslation("wishlist");
  const [typed, setTyped] = useState("");
  const q = useTyped(typed);
  const found = usePage("/api/book/list", { query: { q, page_size: 8 } }, { enabled: q !== "" });
  const wishing = useWishing(patron.user_id);
  const books = (typed && found.data?.items) || [];
  return (
    <Card>
      <Select
        aria-label={t("add")}
        placeholder={t("add")}
        leftSection={<IconSearch size={18} stroke={1.5} />}
        mb="xs"
        maxLength={200}
        searchable
        searchValue={typed}
        onSearchChange={setTyped}
        // The server has already matched them, and more forgivingly.
        filter={({ options }) => options}
        nothingFoundMessage={typed && found.isSuccess && !found.isFetching ? t("noMatch") : undefined}
        data={books.map(({ book_id, title, authors }) => ({
          value: String(book_id),
          label: [title, ...authors.slice(0, 1)].join(" · "),
        }))}
        value={null}
        onChange={(chosen) => {
          if (chosen) wishing.run({ book_id: Number(chosen), wished: true });
          setTyped("");
        }}
      />
      <Wishes userId={patron.user_id} />
    </Card>
  );
}
