import { Alert, Card, List, Pagination, SimpleGrid, Stack, Table, Text, Title } from "@mantine/core";
import { IconAlertTriangle } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import type { Schema } from "@/api";
import { useFormat } from "@/format";
import { withoutOptions } from "./messages";

const PAGE_SIZE = 20;

export function Report({ report, isDryRun }: { report: Schema<"ImportReport">; isDryRun: boolean }) {
  const { t } = useTranslation("transfer");
  const { number } = useFormat();
  const [page, setPage] = useState(1);
  const { read, created, updated, unchanged, rejected, warnings } = report;
  const counts = { read, created, updated, unchanged, rejected: rejected.length };
  const colours: Record<string, string> = { created: "green", rejected: "red" };

  return (
    <Card>
      <Stack>
        <div role="status">
          <Title order={2} size="h3">
            {t(isDryRun ? "checked" : "imported")}
          </Title>
        </div>
        <SimpleGrid cols={{ base: 2, xs: 3, sm: 5 }}>
          {Object.entries(counts).map(([name, count]) => (
            <div key={name}>
              <Text fz={28} lh={1.2} className="serif" c={count ? colours[name] : "dimmed"}>
                {number(count)}
              </Text>
              <Text size="sm" c="dimmed">
                {t(`count.${name}`)}
              </Text>
            </div>
          ))}
        </SimpleGrid>
        {rejected.length > 0 && (
          <Stack gap="xs">
            <Table>
              <Table.Thead>
                <Table.Tr>
                  <Table.Th w={80}>{t("row")}</Table.Th>
                  <Table.Th>{t("reason")}</Table.Th>
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {rejected.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE).map(({ row, reason }) => (
                  <Table.Tr key={row}>
                    <Table.Td>{row}</Table.Td>
                    <Table.Td>{withoutOptions(reason)}</Table.Td>
                  </Table.Tr>
                ))}
              </Table.Tbody>
            </Table>
            <Pagination
              total={Math.ceil(rejected.length / PAGE_SIZE)}
              value={page}
              onChange={setPage}
              hideWithOnePage
              getControlProps={(control) => ({ "aria-label": t(`paging.${control}`) })}
            />
            <Text size="sm" c="dimmed">
              {t("mend")}
            </Text>
          </Stack>
        )}
        {warnings.length > 0 && (
          <Alert color="yellow" icon={<IconAlertTriangle />} title={t("warnings")}>
            <List size="sm" spacing={4} mah={240} style={{ overflowY: "auto" }} tabIndex={0}>
              {[...warnings.entries()].map(([place, warning]) => (
                <List.Item key={place}>{withoutOptions(warning)}</List.Item>
              ))}
            </List>
          </Alert>
        )}
      </Stack>
    </Card>
  );
}
