import { Anchor, Switch, Text } from "@mantine/core";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { MANAGERS, useHasRole, useRead, useWrite, write } from "@/api";
import { Rows } from "@/components/Rows";
import { Loaded } from "@/components/States";
import { useFormat } from "@/format";
import { PolicyFrame, Section } from "./PolicyFrame";

export default function SettingsPage() {
  const { t } = useTranslation("policies");
  const [isManager, { list }] = [useHasRole(MANAGERS), useFormat()];
  const rulebook = useRead("/api/policy");
  const change = useWrite(
    async (body: Record<string, boolean>) => {
      await write("put", "/api/policy/settings", { body });
      // Until the switch shows its new state, another click would write the same again.
      await rulebook.refetch();
    },
    { done: t("settings.saved") },
  );
  return (
    <PolicyFrame part="settings">
      <Loaded query={rulebook}>
        {({ settings }) => (
          <Section title={t("settings.title")} hint={t("settings.hint")}>
            <Rows>
              {settings.map(({ name, on, presets }) => (
                <li key={name}>
                  <Switch
                    size="md"
                    label={t(`field.${name}`)}
                    description={`${t(`hint.${name}`)} ${t("settings.presets", { presets: list(presets) })}`}
                    checked={on}
                    disabled={!isManager || change.isPending}
                    onChange={() => change.run({ [name]: !on })}
                  />
                </li>
              ))}
            </Rows>
          </Section>
        )}
      </Loaded>
      {isManager && (
        <Text size="sm">
          <Anchor component={Link} to="/setup" inherit underline="always">
            {t("settings.checklist")}
          </Anchor>
        </Text>
      )}
    </PolicyFrame>
  );
}
