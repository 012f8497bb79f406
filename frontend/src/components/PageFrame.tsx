import { Container, Group, Stack, Text, Title } from "@mantine/core";
import { useDocumentTitle } from "@mantine/hooks";
import type { ReactNode } from "react";
import { useLibrary } from "@/api";
import { useFocusOnArrival } from "./arrival";

const WIDTHS = { narrow: 520, text: 880, wide: 1240 };

type Props = {
  title: string;
  /** Which of the pages under this title it is, for the browser's tab. */
  part?: string;
  /** A line under the title. */
  lead?: ReactNode;
  /** Buttons beside the title. */
  actions?: ReactNode;
  width?: keyof typeof WIDTHS;
  /** The page shows its own heading; `title` only names the browser's tab. */
  ownHeading?: boolean;
  children: ReactNode;
};

export function PageFrame({ title, part, lead, actions, width = "wide", ownHeading, children }: Props) {
  useDocumentTitle([...new Set([part, title, useLibrary().name])].filter(Boolean).join(" · "));
  const frame = useFocusOnArrival(title);
  return (
    <Container
      ref={frame}
      size={WIDTHS[width]}
      px={{ base: "md", sm: "xl" }}
      pt={{ base: "md", sm: "lg" }}
      pb={64}
    >
      <Stack gap="lg">
        {!ownHeading && (
          <Group justify="space-between" align="flex-end">
            <Stack gap={4} miw={0}>
              <Title dir="auto">{title}</Title>
              {lead && (
                <Text c="dimmed" component="div">
                  {lead}
                </Text>
              )}
            </Stack>
            {actions && <Group gap="xs">{actions}</Group>}
          </Group>
        )}
        {children}
      </Stack>
    </Container>
  );
}
