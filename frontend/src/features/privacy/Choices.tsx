import { Button, Stack } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { useMe, useRead } from "@/api";
import { Section } from "@/components/Section";
import { Loaded } from "@/components/States";
import { Verdict } from "@/components/Verdict";
import { DepartureDialog, type OnDone, type Way } from "./DepartureDialog";

type Props = { userId: number; name: string; onDone: OnDone };

/** For a patron about themselves, and for staff about a patron. */
export function Choices({ userId, name, onDone }: Props) {
  const { t } = useTranslation("privacy");
  const who = useMe()?.user_id === userId ? "own" : "staff";
  const [open, setOpen] = useState<Way>();
  const prospect = useRead("/api/privacy/prospect/{user_id}", { path: { user_id: userId } });
  return (
    <Stack gap="lg">
      <Section title={t("download.title")} hint={t(`download.${who}`)}>
        <Button
          component="a"
          href={`/api/privacy/data/${userId}`}
          download
          variant="light"
          leftSection={<IconDownload size={18} />}
        >
          {t("download.action")}
        </Button>
      </Section>
      <Loaded query={prospect}>
        {(found) => (
          <>
            {(["afresh", "erase"] as const).map((way) => {
              const refusal = way === "erase" ? found.erasure_refusal : found.fresh_start_refusal;
              return (
                <Section key={way} title={t(`${way}.title`)} hint={t(`${way}.${who}`)}>
                  {refusal ? (
                    <Verdict tone="warning">{refusal}</Verdict>
                  ) : (
                    <Button variant="default" onClick={() => setOpen(way)}>
                      {t(`${way}.open`)}
                    </Button>
                  )}
                </Section>
              );
            })}
            {open && (
              <DepartureDialog
                {...{ userId, name, onDone }}
                way={open}
                prospect={found}
                onClose={() => setOpen(undefined)}
              />
            )}
          </>
        )}
      </Loaded>
    </Stack>
  );
}
