import { Badge, Card, Group, SimpleGrid, Text, Title } from "@mantine/core";
import { useTranslation } from "react-i18next";
import type { Schema } from "@/api";
import { BookLine } from "@/components/BookLine";
import { StatusBadge } from "@/components/StatusBadge";
import { Verdict } from "@/components/Verdict";
import { useFormat } from "@/format";

/** In the order shown: first what needs a hand. */
const GROUPS = { not_placeable: "red", misplaced: "yellow", missing: "red", in_place: "green", away: "gray" };

type Job = "index" | "check";

const groupsIn = (survey: Schema<"ShelfSurvey">) =>
  (Object.keys(GROUPS) as (keyof typeof GROUPS)[]).filter((group) => survey[group].length > 0);

/** A survey in one line, which is short enough to be read out after each scan. */
export function useTally(job: Job) {
  const { t } = useTranslation("shelves");
  return (survey: Schema<"ShelfSurvey">) =>
    [
      ...groupsIn(survey).map((group) =>
        t("tally", { group: t(`${job}.${group}`), number: survey[group].length }),
      ),
      ...(survey.unknown.length > 0
        ? [t("tally", { group: t("unknownCodes"), number: survey.unknown.length })]
        : []),
    ].join(" · ");
}

export function Survey({ survey, job }: { survey: Schema<"ShelfSurvey">; job: Job }) {
  const { t } = useTranslation("shelves");
  const { number } = useFormat();
  return (
    <>
      {survey.unknown.length > 0 && (
        <Verdict tone="warning">
          {t("unknown", { count: survey.unknown.length, first: survey.unknown[0] })}
        </Verdict>
      )}
      {groupsIn(survey).map((group) => (
        <Card key={group} component="section" aria-label={t(`${job}.${group}`)}>
          <Group gap="xs" mb="md">
            <Title order={2}>{t(`${job}.${group}`)}</Title>
            <Badge color={GROUPS[group]} size="lg">
              {number(survey[group].length)}
            </Badge>
          </Group>
          <SimpleGrid cols={{ base: 1, sm: 2 }}>
            {survey[group].map(({ barcode, book, status, shelf }) => (
              <BookLine key={barcode} book={book}>
                <Group gap="xs">
                  <Text size="sm">{barcode}</Text>
                  {(group === "away" || group === "not_placeable") && <StatusBadge status={status} />}
                </Group>
                {group === "misplaced" && (
                  <Verdict tone="warning">{shelf ? t(`${job}.belongs`, { shelf }) : t("noRow")}</Verdict>
                )}
              </BookLine>
            ))}
          </SimpleGrid>
        </Card>
      ))}
    </>
  );
}
