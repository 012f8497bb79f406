import { Alert, Button, Card, Group, Progress, Stack, Text, Title } from "@mantine/core";
import { IconAlertCircle } from "@tabler/icons-react";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { ask, type Schema, useWrite, write } from "@/api";
import { Loading, Refusal } from "@/components/States";
import { useFormat } from "@/format";
import { Columns } from "./Columns";
import { Conventions } from "./Conventions";
import { Matches } from "./Matches";
import { withoutOptions } from "./messages";
import { Report } from "./Report";

type Upload = Schema<"ImportProgress">;
type Options = Schema<"ImportOptions">;

function Running({ upload }: { upload: Upload }) {
  const { t } = useTranslation("transfer");
  const { number } = useFormat();
  const { read, total, dry_run } = upload;
  const label = t(dry_run ? "checking" : "importing");
  return (
    <Card>
      <Stack gap="xs">
        <Group justify="space-between">
          <Text fw={500}>{label}</Text>
          {total !== null && (
            <Text c="dimmed">{t("progress", { read: number(read), total: number(total) })}</Text>
          )}
        </Group>
        <Progress aria-label={label} size="lg" animated value={total ? (100 * read) / total : 0} />
        <Text size="sm" c="dimmed">
          {t("meanwhile")}
        </Text>
      </Stack>
    </Card>
  );
}

type PreparationProps = { upload: Upload; options: Options; onChange: (options: Options) => void };

function Preparation({ upload, options, onChange }: PreparationProps) {
  const { t } = useTranslation("transfer");
  const path = { import_id: upload.import_id };
  const { encoding, sheet, columns } = options;
  const preview = useQuery({
    queryKey: ["import preview", path, encoding, sheet, columns],
    queryFn: ({ signal }) =>
      ask("/api/import/{import_id}/preview", { path, body: { encoding, sheet, columns } }, signal),
    placeholderData: keepPreviousData,
    meta: { live: false },
  });
  const start = useWrite(
    (dry_run: boolean) =>
      write("post", "/api/import/{import_id}/start", { path, body: { ...options, dry_run } }),
    { inline: true, onSuccess: () => window.scrollTo(0, 0) },
  );
  const change = (changes: Options) => onChange({ ...options, ...changes });

  return (
    <Card>
      <Stack>
        <Title order={2} size="h3">
          {t("preview")}
        </Title>
        <Refusal error={preview.error} />
        {preview.isPending && <Loading />}
        {preview.data && (
          <Columns preview={preview.data} onChange={(chosen) => change({ columns: chosen })} />
        )}
        <Conventions preview={preview.data} options={options} onChange={change} />
        <Matches upload={upload} options={options} onChange={change} />
        <Refusal error={start.error} />
        <Group justify="flex-end">
          <Button variant="default" disabled={start.isPending} onClick={() => start.run(true)}>
            {t("check")}
          </Button>
          <Button loading={start.isPending} onClick={() => start.run(false)}>
            {t(`start.${upload.subject}`)}
          </Button>
        </Group>
      </Stack>
    </Card>
  );
}

export function Review({ upload, onLeave }: { upload: Upload; onLeave: () => void }) {
  const { t } = useTranslation("transfer");
  const [options, setOptions] = useState<Options>({});
  const { import_id, state } = upload;
  const discard = useWrite(() => write("delete", "/api/import/{import_id}", { path: { import_id } }), {
    onSuccess: onLeave,
  });

  return (
    <Stack>
      <Group justify="space-between">
        <Text fw={500} dir="auto" truncate>
          {t(`subject.${upload.subject}`)} · {upload.name}
        </Text>
        <Button variant="subtle" loading={discard.isPending} onClick={() => discard.run()}>
          {t(state === "running" ? "stop" : "another")}
        </Button>
      </Group>
      {state === "failed" && (
        <Alert color="yellow" icon={<IconAlertCircle />}>
          {withoutOptions(upload.message ?? "")}
        </Alert>
      )}
      {state === "running" && <Running upload={upload} />}
      {upload.report && <Report report={upload.report} isDryRun={upload.dry_run} />}
      {state !== "running" && state !== "imported" && (
        <Preparation upload={upload} options={options} onChange={setOptions} />
      )}
    </Stack>
  );
}
