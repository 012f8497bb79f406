import { Anchor, Button, Card, Flex, Group, Stack, Text, Title } from "@mantine/core";
import { IconPencil } from "@tabler/icons-react";
import { Fragment } from "react";
import { useTranslation } from "react-i18next";
import { Link, useParams } from "react-router";
import { type Schema, STAFF, useHasRole, useRead } from "@/api";
import { Cover } from "@/components/Cover";
import { PageFrame } from "@/components/PageFrame";
import { Loaded } from "@/components/States";
import { type Formats, useFormat } from "@/format";
import { HoldOffer, TitleQueue } from "../holds/TitleHolds";
import { SeekButton } from "../shelves/SeekButton";
import { WishButton } from "../wishlist/WishButton";
import { Availability } from "./Availability";
import { Holdings } from "./Holdings";
import { useLanguageName } from "./language";

type Book = Schema<"Book">;
type LinksProps = { filter: string; headings: { id?: number | null; name: string }[]; between?: string };

/** Each heading leads to all its titles. */
function Links({ filter, headings, between }: LinksProps) {
  return headings.map(({ id, name }, index) => (
    <Fragment key={id}>
      {index > 0 && between}
      <Anchor component={Link} to={`/?${filter}=${id}`} inherit>
        <bdi>{name}</bdi>
      </Anchor>
    </Fragment>
  ));
}

/** A year, a month or a day, in the reader's language. */
function published(date: string, { locale }: Formats): string {
  const [year = 0, month, day] = date.split(/(?<=\d)-/).map(Number);
  const moment = new Date(0);
  // A calendar's year 0 is 1 BCE.
  moment.setUTCFullYear(year < 0 ? year + 1 : year, (month ?? 1) - 1, day ?? 1);
  return moment.toLocaleDateString(locale, {
    timeZone: "UTC",
    era: year < 0 ? "short" : undefined,
    year: "numeric",
    month: month ? "long" : undefined,
    day: day ? "numeric" : undefined,
  });
}

function Facts({ book }: { book: Book }) {
  const { t } = useTranslation("catalogue");
  const [format, languageName] = [useFormat(), useLanguageName()];
  const facts = {
    call_number: book.call_number,
    category_name: book.category_id && (
      <Links filter="category_id" headings={book.category_path} between=" › " />
    ),
    genres: format.list(book.genres),
    publisher_name: book.publisher_name && (
      <Links filter="publisher_id" headings={[{ id: book.publisher_id, name: book.publisher_name }]} />
    ),
    publish_date: book.publish_date && published(book.publish_date, format),
    edition: book.edition,
    language: book.language_code && languageName(book.language_code),
    pages: book.pages && format.number(book.pages),
    isbn: book.isbn,
  };
  return (
    <Flex component="dl" wrap="wrap" columnGap="xl" rowGap="sm" m={0}>
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([fact, value]) => (
          <div key={fact}>
            <Text component="dt" size="xs" c="dimmed">
              {t(`facts.${fact}`)}
            </Text>
            <Text component="dd" size="sm">
              {value}
            </Text>
          </div>
        ))}
    </Flex>
  );
}

export default function TitlePage() {
  const { t } = useTranslation("catalogue");
  const isStaff = useHasRole(STAFF);
  const query = useRead("/api/book/{book_id}", { path: { book_id: Number(useParams().bookId) } });
  return (
    <PageFrame title={query.data?.title ?? t("search.title")} width="text" ownHeading>
      <Loaded query={query}>
        {(book) => (
          <>
            <Flex gap="xl" direction={{ base: "column", xs: "row" }} align="flex-start" mt="md">
              <Cover book={book} width={180} />
              <Stack gap="xs" miw={0} maw="100%" align="flex-start">
                <Title dir="auto">{book.title}</Title>
                {book.subtitle && (
                  <Text size="lg" dir="auto">
                    {book.subtitle}
                  </Text>
                )}
                <Text size="lg">
                  <Links
                    filter="author_id"
                    headings={book.authors.map((name, index) => ({ id: book.author_ids[index], name }))}
                    between=" · "
                  />
                </Text>
                <Availability book={book} />
                <Group gap="xs" w="100%">
                  <HoldOffer book={book} />
                  <WishButton bookId={book.book_id} />
                  <SeekButton bookId={book.book_id} />
                </Group>
                {book.description && (
                  <Text my="xs" dir="auto" style={{ whiteSpace: "pre-line" }}>
                    {book.description}
                  </Text>
                )}
                <Facts book={book} />
                {isStaff && (
                  <Button
                    component={Link}
                    to={`/titles/${book.book_id}/edit`}
                    variant="default"
                    mt="xs"
                    leftSection={<IconPencil size={18} />}
                  >
                    {t("edit")}
                  </Button>
                )}
              </Stack>
            </Flex>
            <Card>
              <Group justify="space-between">
                <Title order={2}>{t("copies.title")}</Title>
                {isStaff && (
                  <Button component={Link} to={`/titles/${book.book_id}/copies`} variant="default">
                    {t("copies.manage")}
                  </Button>
                )}
              </Group>
              <Holdings book={book} />
            </Card>
            {isStaff && <TitleQueue book={book} />}
          </>
        )}
      </Loaded>
    </PageFrame>
  );
}
