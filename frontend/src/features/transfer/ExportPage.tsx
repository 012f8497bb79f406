import { Button, Card, Group, Stack, Text, Title } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import { useTranslation } from "react-i18next";
import { PageFrame } from "@/components/PageFrame";
import { SUBJECTS } from "./subjects";

const TABLES = { CSV: "format=csv", JSON: "format=json" };

export default function ExportPage() {
  const { t } = useTranslation("transfer");
  const downloads = {
    books: { ...TABLES, MARCXML: "format=marcxml" },
    patrons: TABLES,
    loans: { ...TABLES, [t("export.history")]: "format=csv&history=true" },
  };
  return (
    <PageFrame title={t("nav.export")} lead={t("export.lead")} width="text">
      {SUBJECTS.map((subject) => (
        <Card key={subject} component="section" aria-label={t(`subject.${subject}`)}>
          <Stack gap="xs">
            <Title order={2} size="h3">
              {t(`subject.${subject}`)}
            </Title>
            <Text size="sm" c="dimmed">
              {t(`export.${subject}`)}
            </Text>
            <Group gap="xs">
              {Object.entries(downloads[subject]).map(([label, query]) => (
                <Button
                  key={query}
                  component="a"
                  download
                  href={`/api/export?subject=${subject}&${query}`}
                  variant="default"
                  leftSection={<IconDownload size={16} />}
                >
                  {label}
                </Button>
              ))}
            </Group>
          </Stack>
        </Card>
      ))}
    </PageFrame>
  );
}
