import { Box, Button, Flex, Group, NativeSelect, Stack, Text, TextInput } from "@mantine/core";
import { IconAdjustmentsHorizontal, IconSearch, IconX } from "@tabler/icons-react";
import { useEffect, useState } from "react";
import { useTranslation } from "react-i18next";
import { Link, useLocation, useNavigationType } from "react-router";
import { type Schema, usePage } from "@/api";
import { useAddress } from "@/components/address";
import { Cover } from "@/components/Cover";
import { PageFrame } from "@/components/PageFrame";
import { Paging } from "@/components/Paging";
import { Empty, Loaded } from "@/components/States";
import { useTypeInAddress } from "@/components/typing";
import { useFormat } from "@/format";
import { Availability } from "./Availability";
import { FILTERS, SORTS, useCriteria } from "./criteria";
import { Facets } from "./Facets";
import classes from "./Shelf.module.css";

const PAGE_SIZE = 60;

function SearchField() {
  const { t } = useTranslation("catalogue");
  const { params } = useAddress();
  const [{ search }, arrival] = [useLocation(), useNavigationType()];
  const [text, setText] = useState(params.get("q") ?? "");
  const searchSoon = useTypeInAddress("q");
  // Typing replaces the address. Any other change of it, such as Back, replaces what was typed.
  useEffect(() => {
    if (arrival !== "REPLACE") setText(new URLSearchParams(search).get("q") ?? "");
  }, [search, arrival]);
  return (
    <TextInput
      type="search"
      size="lg"
      maxLength={200}
      aria-label={t("search.label")}
      placeholder={t("search.placeholder")}
      leftSection={<IconSearch size={20} />}
      value={text}
      onChange={({ currentTarget: { value } }) => {
        setText(value);
        searchSoon(value);
      }}
    />
  );
}

function Shelf({ books }: { books: Schema<"BookRow">[] }) {
  const format = useFormat();
  return (
    <ul className={classes.shelf}>
      {books.map((book) => (
        <li key={book.book_id}>
          <Link to={`/titles/${book.book_id}`} className={classes.book}>
            <Cover book={book} width="100%" />
            <Text className="serif" lh={1.25} lineClamp={2}>
              <bdi>{book.title}</bdi>
            </Text>
            <Text size="sm" c="dimmed" lineClamp={1}>
              {format.list(book.authors)}
            </Text>
            <Availability book={book} />
          </Link>
        </li>
      ))}
    </ul>
  );
}

export default function SearchPage() {
  const { t } = useTranslation("catalogue");
  const { params, page, change } = useAddress();
  const criteria = useCriteria();
  const [showsFacets, setShowsFacets] = useState(false);
  const sort = SORTS.find((name) => name === params.get("sort")) ?? "best";
  const books = usePage("/api/book/list", { query: { ...criteria, sort, page, page_size: PAGE_SIZE } });
  const isFiltered = FILTERS.some((name) => params.has(name));
  const empty =
    criteria.q || isFiltered ? (
      <Empty
        icon={IconSearch}
        title={t(criteria.q ? "search.nothing" : "search.nothingLeft", { q: criteria.q })}
        hint={t(isFiltered ? "search.filteredHint" : "search.nothingHint")}
      />
    ) : (
      <Empty title={t("search.empty")} />
    );
  const count = books.data?.total ?? 0;
  const only = (criteria.author_id && "ByAuthor") || (criteria.publisher_id && "ByPublisher") || "";
  return (
    <PageFrame
      title={t("search.title")}
      lead={<span role="status">{books.data ? t(`search.count${only}`, { count }) : "\u00a0"}</span>}
    >
      <SearchField />
      <Flex gap="xl" direction={{ base: "column", sm: "row" }}>
        <Stack w={{ sm: 200 }} flex="none" component="aside" aria-label={t("facets.title")}>
          <Group gap="xs" wrap="nowrap">
            <NativeSelect
              flex={1}
              aria-label={t("sort.label")}
              data={SORTS.map((value) => ({ value, label: t(`sort.${value}`) }))}
              value={sort}
              onChange={({ currentTarget: { value } }) => change({ sort: value === "best" ? null : value })}
            />
            <Button
              hiddenFrom="sm"
              variant={isFiltered ? "light" : "default"}
              leftSection={<IconAdjustmentsHorizontal size={18} />}
              aria-expanded={showsFacets}
              onClick={() => setShowsFacets(!showsFacets)}
            >
              {t("facets.title")}
            </Button>
          </Group>
          <Box visibleFrom={showsFacets ? undefined : "sm"}>
            <Facets />
          </Box>
          {isFiltered && (
            <Button
              variant="light"
              leftSection={<IconX size={16} />}
              onClick={() => change(Object.fromEntries(FILTERS.map((name) => [name, null])))}
            >
              {t("facets.clear")}
            </Button>
          )}
        </Stack>
        <Stack gap="lg" flex={1} miw={0}>
          <Loaded query={books} empty={empty}>
            {({ items, total }) => (
              <>
                <Shelf books={items} />
                <Paging total={total} pageSize={PAGE_SIZE} />
              </>
            )}
          </Loaded>
        </Stack>
      </Flex>
    </PageFrame>
  );
}
