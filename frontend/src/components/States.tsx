import { Alert, Button, Center, Loader, Stack, Text, ThemeIcon } from "@mantine/core";
import { type Icon, IconAlertCircle, IconBooks } from "@tabler/icons-react";
import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTranslation } from "react-i18next";
import { messageOf } from "@/api";

export function Loading() {
  const { t } = useTranslation();
  return (
    <Center py={64} role="status" aria-label={t("loading")}>
      <Loader type="dots" color="gray" />
    </Center>
  );
}

type EmptyProps = { title: string; hint?: string; icon?: Icon; isWholePage?: boolean; children?: ReactNode };

export function Empty({ title, hint, icon: Picture = IconBooks, isWholePage, children }: EmptyProps) {
  return (
    <Stack align="center" gap={6} py={48} px="md" ta="center">
      <ThemeIcon variant="light" color="gray" size={52} radius="xl" mb={6}>
        <Picture size={26} stroke={1.4} />
      </ThemeIcon>
      <Text component={isWholePage ? "h1" : "p"} className="serif" size="lg" maw="100%">
        {title}
      </Text>
      {hint && (
        <Text c="dimmed" size="sm" maw={420} mb="xs">
          {hint}
        </Text>
      )}
      {children}
    </Stack>
  );
}

export function Failed({ error, onRetry }: { error: unknown; onRetry: () => void }) {
  const { t } = useTranslation();
  return (
    <div role="alert">
      <Empty icon={IconAlertCircle} title={t("problem.title")} hint={messageOf(error)}>
        <Button variant="light" onClick={onRetry}>
          {t("retry")}
        </Button>
      </Empty>
    </div>
  );
}

/** Why a form's write was refused. Nothing, while there is no error. */
export function Refusal({ error }: { error: unknown }) {
  return error ? (
    <Alert color="red" icon={<IconAlertCircle />} py="sm">
      {messageOf(error)}
    </Alert>
  ) : null;
}

function isEmpty(data: unknown): boolean {
  const items = data instanceof Object && "items" in data ? data.items : data;
  return Array.isArray(items) && items.length === 0;
}

type LoadedProps<T> = { query: UseQueryResult<T>; empty?: ReactNode; children: (data: T) => ReactNode };

/** A query's loading, error and empty states, and otherwise its data. */
export function Loaded<T>({ query, empty, children }: LoadedProps<T>) {
  // What was read stays up through a passing failure, but not once the server says that it is gone.
  const isGone = query.error && "status" in query.error && query.error.status === 404;
  if (query.data === undefined || isGone) {
    return query.error ? <Failed error={query.error} onRetry={() => query.refetch()} /> : <Loading />;
  }
  return empty && isEmpty(query.data) ? empty : children(query.data);
}
