import { Radio, Stack, Text, TextInput } from "@mantine/core";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { type Schema, write } from "@/api";
import { BranchSelect, deskBranch } from "@/components/branch";
import { FormDialog } from "@/components/FormDialog";
import { KINDS, type Kind } from "./kinds";

export type DialogProps = { station: Schema<"StationRow">; onClose: () => void };

/** Without a station, it adds one. */
export function StationDialog({ station, onClose }: Partial<DialogProps> & Pick<DialogProps, "onClose">) {
  const { t } = useTranslation("stations");
  const [name, setName] = useState(station?.name ?? "");
  const [kind, setKind] = useState<Kind>("kiosk");
  const [branch_id, setBranch] = useState(station?.branch_id ?? deskBranch());
  const save = () =>
    station
      ? write("put", "/api/station/update/{station_id}", {
          path: { station_id: station.station_id },
          body: { name, branch_id },
        })
      : write("post", "/api/station/create", { body: { name, kind, branch_id } });
  return (
    <FormDialog title={t(station ? "action.edit" : "add")} action={save} onClose={onClose}>
      <TextInput
        label={t("name")}
        description={t("nameHint")}
        required
        data-autofocus
        value={name}
        onChange={(event) => setName(event.currentTarget.value)}
      />
      {!station && (
        <Radio.Group label={t("kind")} value={kind} onChange={(chosen) => setKind(chosen as Kind)}>
          <Stack gap="xs" mt="xs">
            {Object.keys(KINDS).map((one) => (
              <Radio key={one} value={one} label={t(`kinds.${one}`)} description={t(`jobs.${one}`)} />
            ))}
          </Stack>
        </Radio.Group>
      )}
      <BranchSelect label={t("branch")} branch={branch_id} onChoose={setBranch} />
    </FormDialog>
  );
}

export function KeyDialog({ station: { station_id, name }, onClose }: DialogProps) {
  const { t } = useTranslation("stations");
  return (
    <FormDialog
      title={t("key.title", { name })}
      confirm={t("action.key")}
      done={t("key.done")}
      action={() => write("post", "/api/station/{station_id}/key", { path: { station_id } })}
      onClose={onClose}
    >
      <Text>{t("key.text")}</Text>
    </FormDialog>
  );
}

export function RevokeDialog({ station: { station_id, name }, onClose }: DialogProps) {
  const { t } = useTranslation("stations");
  return (
    <FormDialog
      title={t("revoke.title", { name })}
      danger={t("action.revoke")}
      action={() => write("delete", "/api/station/delete/{station_id}", { path: { station_id } })}
      onClose={onClose}
    >
      <Text>{t("revoke.text")}</Text>
    </FormDialog>
  );
}
