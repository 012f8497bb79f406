import { Button, Code, Modal, Stack, Text } from "@mantine/core";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { useWrite, write } from "@/api";
import { Refusal } from "@/components/States";
import { Verdict } from "@/components/Verdict";
import type { DialogProps } from "./dialogs";
import { PAIRED } from "./kinds";

const EXAMPLE_PORTS = ["/dev/ttyUSB0", "/dev/ttyACM0"];

export function PairDialog({ station: { station_id, name, kind, status }, onClose }: DialogProps) {
  const { t } = useTranslation("stations");
  const issue = useWrite(() => write("post", "/api/station/{station_id}/code", { path: { station_id } }), {
    inline: true,
  });
  // The machine that is being replaced says nothing about the new one.
  const [wasOnline] = useState(status === "online");
  const { command, parts } = PAIRED[kind as keyof typeof PAIRED];
  const file = `${command}.toml`;
  const settings = [
    `server = "${location.origin}"\nkind = "${kind}"`,
    ...parts.map((part, place) => `[${part}]\nport = "${EXAMPLE_PORTS[place]}"`),
  ];
  return (
    <Modal opened size="lg" title={t("pair.title", { name })} onClose={onClose}>
      <Stack gap="sm">
        <Text>{t("pair.file", { file })}</Text>
        <Code block>{settings.join("\n\n")}</Code>
        <Text>{t("pair.type")}</Text>
        {issue.data ? (
          <>
            <Code block fz="md" fw={600}>
              {`shelfchain-device pair ${file} ${issue.data.code}\nshelfchain-device ${command} ${file}`}
            </Code>
            {(kind === "kiosk" || kind === "book_drop") && <Text>{t("pair.screen")}</Text>}
            <div role="status" hidden={wasOnline}>
              <Verdict tone={status === "online" ? "done" : "warning"}>
                {t(status === "online" ? "pair.online" : "pair.waiting")}
              </Verdict>
            </div>
          </>
        ) : (
          <Button loading={issue.isPending} onClick={() => issue.run()}>
            {t("pair.issue")}
          </Button>
        )}
        {status !== "unpaired" && !issue.data && <Verdict tone="warning">{t("pair.again")}</Verdict>}
        <Refusal error={issue.error} />
      </Stack>
    </Modal>
  );
}
