import {
  Anchor,
  Button,
  Card,
  Divider,
  PasswordInput,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
  Title,
} from "@mantine/core";
import { useForm } from "@mantine/form";
import { IconWallet } from "@tabler/icons-react";
import { useTranslation } from "react-i18next";
import { Link, Navigate, useSearchParams } from "react-router";
import { type Role, type Schema, STAFF, useLibrary, useMe, useRead, useWrite, write } from "@/api";
import { cache } from "@/api/cache";
import { PageFrame } from "@/components/PageFrame";
import { Refusal } from "@/components/States";

type Credentials = Schema<"Credentials">;

function destination(next: string | null, role: Role): string {
  // Only a path on this site: "//host" and "/\host" lead elsewhere.
  if (next && /^\/(?![/\\])\S*$/.test(next)) return next;
  return STAFF.includes(role) ? "/desk" : role === "READER" ? "/loans" : "/ledger";
}

function SandboxAccounts({ onChoose }: { onChoose: (credentials: Credentials) => void }) {
  const { t } = useTranslation("account");
  const accounts = useRead("/api/demo/accounts").data ?? [];
  const oneOfEachRole = accounts.filter((one) => one === accounts.find(({ role }) => role === one.role));
  const first: Role[] = ["READER", "LIBRARIAN"];
  oneOfEachRole.sort((a, b) => first.indexOf(b.role) - first.indexOf(a.role));
  return (
    <Card>
      <Title order={2} size="h3">
        {t("sandbox.title")}
      </Title>
      <Text size="sm" c="dimmed" mb="sm">
        {t("sandbox.hint")}
      </Text>
      <SimpleGrid type="container" cols={{ base: 1, "280px": 2 }} spacing="xs">
        {oneOfEachRole.map(({ username, password, role, real_name }) => (
          <Button
            key={username}
            variant={first.includes(role) ? "light" : "default"}
            mih={54}
            ta="start"
            px="sm"
            justify="flex-start"
            onClick={() => onChoose({ username, password })}
          >
            <Stack gap={2} align="flex-start" component="span">
              {t(`roles.${role}`)}
              <Text span size="xs" c="dimmed">
                {real_name}
              </Text>
            </Stack>
          </Button>
        ))}
      </SimpleGrid>
    </Card>
  );
}

export default function SignInPage() {
  const { t } = useTranslation("account");
  const [library, me, [params]] = [useLibrary(), useMe(), useSearchParams()];
  const form = useForm<Credentials>({ initialValues: { username: "", password: "" } });
  const signIn = useWrite(
    async (credentials: Credentials | "wallet") => {
      // What an earlier account read is not for this one to see.
      cache.removeQueries({ type: "inactive" });
      if (credentials !== "wallet") return write("post", "/api/user/login", { body: credentials });
      const { proveWallet } = await import("@/wallet/signing");
      return write("post", "/api/user/wallet/login", { body: await proveWallet(t("statement.signIn")) });
    },
    { inline: true },
  );

  if (me) return <Navigate to={destination(params.get("next"), me.role)} replace />;
  return (
    <PageFrame title={t("signIn.title")} lead={t("signIn.lead")} width="narrow">
      {library.sandbox && <SandboxAccounts onChoose={signIn.run} />}
      <Card component="form" onSubmit={form.onSubmit((credentials) => signIn.run(credentials))}>
        <Stack>
          <TextInput
            label={t("signIn.username")}
            autoComplete="username"
            autoCapitalize="none"
            autoFocus={!library.sandbox}
            required
            withAsterisk={false}
            size="md"
            {...form.getInputProps("username")}
          />
          <PasswordInput
            label={t("signIn.password")}
            autoComplete="current-password"
            required
            withAsterisk={false}
            size="md"
            {...form.getInputProps("password")}
          />
          <Anchor component={Link} to="/forgot-password" size="sm" w="fit-content">
            {t("signIn.forgot")}
          </Anchor>
          <Refusal error={signIn.error} />
          <Button type="submit" size="md" loading={signIn.isPending}>
            {t("signIn.title")}
          </Button>
          <Divider label={t("signIn.or")} />
          <Button
            variant="default"
            leftSection={<IconWallet size={18} />}
            disabled={signIn.isPending}
            onClick={() => signIn.run("wallet")}
          >
            {t("signIn.wallet")}
          </Button>
        </Stack>
      </Card>
    </PageFrame>
  );
}
