import {
  Alert,
  Anchor,
  Button,
  Card,
  Group,
  NativeSelect,
  NumberInput,
  PasswordInput,
  SimpleGrid,
  Stack,
  Textarea,
  TextInput,
} from "@mantine/core";
import { useForm } from "@mantine/form";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { type Schema, useLibrary, useRead, useWrite, write } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { Loaded, Refusal } from "@/components/States";
import { TestMail } from "./TestMail";

type Server = Schema<"MailServer">;

const PORTS: Record<string, number> = { starttls: 587, tls: 465 };
const BLANK: Server = { host: "", port: 587, security: "starttls", username: "", sender: "", authority: "" };

function ServerForm({ server }: { server: Server | null }) {
  const { t } = useTranslation("mailbox", { keyPrefix: "server" });
  const form = useForm({ initialValues: { ...(server ?? BLANK), password: "" } });
  form.watch("security", ({ value, previousValue }) => {
    if (form.getValues().port === PORTS[previousValue])
      form.setFieldValue("port", PORTS[value] ?? BLANK.port);
  });
  const save = useWrite(
    (values: typeof form.values) =>
      write("put", "/api/mail/server", { body: { ...values, password: values.password || null } }),
    { inline: true, done: t("saved"), onSuccess: () => form.setFieldValue("password", "") },
  );
  const remove = useWrite(() => write("delete", "/api/mail/server"), { done: t("removed") });
  const field = (name: keyof typeof form.values) => ({ label: t(name), ...form.getInputProps(name) });
  return (
    <Card component="form" onSubmit={form.onSubmit((values) => save.run(values))}>
      <Stack>
        <SimpleGrid cols={{ base: 1, xs: 2 }}>
          <TextInput required placeholder="smtp.example.org" {...field("host")} />
          <TextInput required type="email" placeholder="library@example.org" {...field("sender")} />
          <NativeSelect
            data={Object.keys(PORTS).map((value) => ({ value, label: t(value) }))}
            {...field("security")}
          />
          <NumberInput required min={1} max={65535} allowDecimal={false} hideControls {...field("port")} />
          <TextInput autoComplete="off" {...field("username")} />
          <PasswordInput
            autoComplete="new-password"
            placeholder={server?.username ? t("kept") : undefined}
            {...field("password")}
          />
        </SimpleGrid>
        <Textarea description={t("authorityHint")} rows={2} spellCheck={false} {...field("authority")} />
        <Refusal error={save.error} />
        <Group justify="space-between">
          <Button type="submit" loading={save.isPending}>
            {t("save")}
          </Button>
          {server && (
            <Button variant="subtle" color="red" loading={remove.isPending} onClick={() => remove.run()}>
              {t("remove")}
            </Button>
          )}
        </Group>
      </Stack>
    </Card>
  );
}

export default function ServerPage() {
  const { t } = useTranslation("mailbox", { keyPrefix: "server" });
  const { sandbox } = useLibrary();
  const mail = useRead("/api/mail");
  return (
    <PageFrame title={t("title")} lead={t("lead")} width="text">
      <Loaded query={mail}>
        {({ server, waiting, public_url }) => (
          <>
            {!server && waiting > 0 && (
              <Alert color="yellow" role="note">
                {t("backlog", { count: waiting })}{" "}
                <Anchor component={Link} to="/notices?state=waiting" inherit underline="always">
                  {t("review")}
                </Anchor>
              </Alert>
            )}
            {!public_url && !sandbox && (
              <Alert color="yellow" role="note">
                {t("noPublicUrl")}
              </Alert>
            )}
            <ServerForm server={server} />
            {server && <TestMail />}
          </>
        )}
      </Loaded>
    </PageFrame>
  );
}
