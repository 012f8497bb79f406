import {
  Button,
  Card,
  Group,
  Input,
  NativeSelect,
  PasswordInput,
  Stack,
  Text,
  TextInput,
  Title,
} from "@mantine/core";
import { useForm } from "@mantine/form";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { PATRONS, type Schema, STAFF, useHasRole, useMe, useRead, useWrite, write } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { Loaded, Refusal } from "@/components/States";
import { Membership } from "@/features/people/Membership";
import { Standing } from "@/features/people/Standing";
import { ownName } from "@/language/choice";
import { languages } from "@/language/texts";

type Profile = Schema<"Profile">;

function OwnMembership({ user_id }: { user_id: number }) {
  const { t } = useTranslation("profile");
  return (
    <Loaded query={useRead("/api/patron/{user_id}", { path: { user_id } })}>
      {(patron) => (
        <Card>
          <Group justify="space-between">
            <Title order={2}>{t("membership")}</Title>
            <Standing patron={patron} />
          </Group>
          {patron.enrolled && (
            <Stack mt="sm">
              <Membership patron={patron} />
            </Stack>
          )}
        </Card>
      )}
    </Loaded>
  );
}

function DetailsForm({ profile, me }: { profile: Profile; me: Schema<"Me"> }) {
  const { t } = useTranslation("profile");
  const isStaff = useHasRole(STAFF);
  const { real_name, email, phone, language } = profile;
  const form = useForm({
    initialValues: {
      real_name: real_name ?? "",
      email: email ?? "",
      phone: phone ?? "",
      language,
      password: "",
    },
  });
  const save = useWrite(
    async ({ real_name, email, password, ...rest }: typeof form.values) => {
      await write("put", "/api/account/profile", {
        body: { ...rest, email: email || null, password: password || null },
      });
      if (!form.isDirty("real_name")) return;
      await write("put", "/api/account/update/{user_id}", {
        path: { user_id: me.user_id },
        body: { real_name },
      });
    },
    {
      inline: true,
      done: t("saved"),
      onSuccess: (_, saved) => {
        form.setInitialValues({ ...saved, password: "" });
        form.reset();
      },
    },
  );
  const field = (name: string) => ({ label: t(name), size: "md", ...form.getInputProps(name) });
  return (
    <Card component="form" onSubmit={form.onSubmit((values) => save.run(values))}>
      <Stack>
        <Title order={2}>{t("details")}</Title>
        {isStaff ? (
          <TextInput {...field("real_name")} maxLength={200} />
        ) : (
          <Input.Wrapper
            size="md"
            label={field("real_name").label}
            labelElement="div"
            description={t("askToChange")}
          >
            <Text mt={4}>
              <bdi>{me.real_name}</bdi>
            </Text>
          </Input.Wrapper>
        )}
        <TextInput {...field("email")} type="email" autoComplete="email" description={t("emailHint")} />
        {form.isDirty("email") && me.has_password && (
          <PasswordInput
            {...field("password")}
            required
            autoComplete="current-password"
            description={t("passwordHint")}
          />
        )}
        <TextInput {...field("phone")} type="tel" autoComplete="tel" maxLength={200} />
        <NativeSelect
          {...field("language")}
          data={languages().map((value) => ({ value, label: ownName(value) }))}
        />
        <Refusal error={save.error} />
        <Group justify="space-between">
          <Button type="submit" disabled={!form.isDirty()} loading={save.isPending}>
            {t("save")}
          </Button>
          <Button component={Link} to="/account/password" variant="subtle">
            {t("account.password")}
          </Button>
        </Group>
      </Stack>
    </Card>
  );
}

export default function ProfilePage() {
  const { t } = useTranslation("profile");
  const [me, isPatron] = [useMe(), useHasRole(PATRONS)];
  const profile = useRead("/api/account/profile");
  if (!me) return null;
  return (
    <PageFrame title={t("title")} lead={t("lead", { username: me.username })} width="narrow">
      {isPatron && <OwnMembership user_id={me.user_id} />}
      <Loaded query={profile}>
        {(found) => <DetailsForm key={found.language} profile={found} me={me} />}
      </Loaded>
    </PageFrame>
  );
}
