import { Card, Group, Stack, Text, Title } from "@mantine/core";
import type { ReactNode } from "react";
import { useTranslation } from "react-i18next";
import { MANAGERS, useHasRole } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { PageTabs } from "@/components/PageTabs";

const PARTS = {
  borrowing: "/policies",
  fees: "/policies/fees",
  settings: "/policies/settings",
  history: "/policies/history",
};
type Part = keyof typeof PARTS;

export function PolicyFrame({ part, children }: { part: Part; children: ReactNode }) {
  const { t } = useTranslation("policies");
  const tabs = Object.entries(PARTS).map(([name, path]) => ({ name, path, label: t(`part.${name}`) }));
  return (
    <PageFrame title={t("title")} part={t(`part.${part}`)} lead={!useHasRole(MANAGERS) && t("readOnly")}>
      <PageTabs tabs={tabs} open={part}>
        {children}
      </PageTabs>
    </PageFrame>
  );
}

type SectionProps = {
  title: string;
  hint?: string;
  /** Shown to managers. */
  action?: ReactNode;
  children: ReactNode;
};

export function Section({ title, hint, action, children }: SectionProps) {
  const isManager = useHasRole(MANAGERS);
  return (
    <Card component="section" aria-label={title}>
      <Group justify="space-between" gap="xs">
        <Title order={2}>{title}</Title>
        {isManager && action}
      </Group>
      {hint && (
        <Text size="sm" c="dimmed" mt={4}>
          {hint}
        </Text>
      )}
      <Stack mt="sm" gap="sm">
        {children}
      </Stack>
    </Card>
  );
}
