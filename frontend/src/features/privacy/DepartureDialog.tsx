import { Checkbox, List, PasswordInput, Text } from "@mantine/core";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type Schema, useMe, write } from "@/api";
import { FormDialog } from "@/components/FormDialog";
import { useFormat } from "@/format";

export type Way = "afresh" | "erase";
/** It is not complete while the server waits for the ledger or a backup. The server then finishes by itself. */
export type OnDone = (way: Way, isComplete: boolean) => void;

type Props = {
  way: Way;
  userId: number;
  name: string;
  prospect: Schema<"Prospect">;
  onDone: OnDone;
  onClose: () => void;
};

export function DepartureDialog({ way, userId, name, prospect, onDone, onClose }: Props) {
  const { t } = useTranslation("privacy");
  const { money } = useFormat();
  const me = useMe();
  const [password, setPassword] = useState("");
  const [forfeit_credit, setForfeit] = useState(false);
  const { holds, points, credit } = prospect;

  async function depart() {
    const body = { password: password || null, forfeit_credit };
    const { complete } = await write("post", `/api/privacy/${way}/{user_id}`, {
      path: { user_id: userId },
      body,
    });
    // Not on closing: the account is gone by now, and this dialog may have gone with it.
    onDone(way, complete);
  }

  return (
    <FormDialog title={t(`${way}.title`)} danger={t(`${way}.confirm`)} action={depart} onClose={onClose}>
      <Text size="sm">{t(`${way}.warning`, { name })}</Text>
      <List size="sm" spacing={4}>
        <List.Item>{t("lost.history")}</List.Item>
        {holds > 0 && <List.Item>{t("lost.holds", { count: holds })}</List.Item>}
        {points > 0 && <List.Item>{t("lost.points", { count: points })}</List.Item>}
        <List.Item>{t("lost.backups")}</List.Item>
      </List>
      {credit > 0 && (
        <Checkbox
          required
          label={t("forfeit", { amount: money(credit) })}
          description={t("forfeitHint")}
          checked={forfeit_credit}
          onChange={(event) => setForfeit(event.currentTarget.checked)}
        />
      )}
      {me?.user_id === userId && me.has_password && (
        <PasswordInput
          label={t("password")}
          required
          withAsterisk={false}
          data-autofocus
          autoComplete="current-password"
          value={password}
          onChange={(event) => setPassword(event.currentTarget.value)}
        />
      )}
    </FormDialog>
  );
}
