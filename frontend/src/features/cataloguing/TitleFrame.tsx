import { Button } from "@mantine/core";
import type { ReactNode } from "react";
import { useTranslation } from "react-i18next";
import { Link, useParams } from "react-router";
import { type Schema, useRead } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { PageTabs } from "@/components/PageTabs";
import { Loaded, Loading } from "@/components/States";
import { useFormat } from "@/format";

const TABS = ["edit", "copies", "versions"] as const;

export const useBookId = () => Number(useParams().bookId);

type Props = {
  tab: (typeof TABS)[number];
  title?: string;
  lead?: string;
  isListed?: boolean;
  children: ReactNode;
};

/** What the staff's pages of one title share. */
export function TitleFrame({ tab, title, lead, isListed = true, children }: Props) {
  const { t } = useTranslation("cataloguing");
  const bookId = useBookId();
  const tabs = TABS.map((name) => ({ name, path: `/titles/${bookId}/${name}`, label: t(`tabs.${name}`) }));
  const view = (
    <Button component={Link} to={`/titles/${bookId}`} variant="default">
      {t("tabs.view")}
    </Button>
  );
  const actions = (
    <>
      <Button component={Link} to={`/ledger?book_id=${bookId}`} variant="subtle">
        {t("timeline")}
      </Button>
      {isListed && view}
    </>
  );
  return (
    <PageFrame
      title={title ?? t(`tabs.${tab}`)}
      part={t(`tabs.${tab}`)}
      lead={lead}
      actions={actions}
      width="text"
    >
      {isListed ? (
        <PageTabs tabs={tabs} open={tab}>
          {children}
        </PageTabs>
      ) : (
        children
      )}
    </PageFrame>
  );
}

type WithTitleProps = { tab: Props["tab"]; fresh?: boolean; children: (book: Schema<"Book">) => ReactNode };

export function WithTitle({ tab, fresh, children }: WithTitleProps) {
  const format = useFormat();
  const query = useRead("/api/book/{book_id}", { path: { book_id: useBookId() } });
  return (
    <TitleFrame tab={tab} title={query.data?.title} lead={format.list(query.data?.authors ?? [])}>
      {fresh && query.isFetching && !query.isFetchedAfterMount ? (
        <Loading />
      ) : (
        <Loaded query={query}>{children}</Loaded>
      )}
    </TitleFrame>
  );
}
