import { Group, SimpleGrid, Text, UnstyledButton, VisuallyHidden } from "@mantine/core";
import { useTranslation } from "react-i18next";
import { ask, useRead, useWrite } from "@/api";
import { Kiosk } from "@/features/screens/Kiosk";
import { Pad, Place } from "./parts";
import classes from "./Virtual.module.css";
import type { Visit } from "./visit";

const FOREIGN_CARD = "BUS-PASS";
const MOST_CARDS = 5;

export function KioskPlace({ visit }: { visit: Visit }) {
  const { t } = useTranslation("virtual");
  const accounts = useRead("/api/demo/accounts", undefined, { meta: { live: false } }).data ?? [];
  const tap = useWrite((card: string) => ask("/api/demo/virtual/tap", { body: { card } }));
  const cards = accounts.flatMap(({ card, real_name }) => (card ? [{ card, name: real_name }] : []));
  return (
    <Place name="kiosk" step={2} span={4}>
      <div className={classes.monitor}>
        <Kiosk token={visit.token("kiosk")} />
      </div>
      <Group align="stretch">
        <SimpleGrid cols={2} spacing={6} flex="1 1 220px">
          {[...cards.slice(0, MOST_CARDS), { card: FOREIGN_CARD, name: t("kiosk.foreign") }].map(
            ({ card, name }) => (
              <UnstyledButton
                key={card}
                className={classes.card}
                data-foreign={card === FOREIGN_CARD || undefined}
                onClick={() => tap.run(card)}
              >
                <VisuallyHidden>{t("kiosk.tap")}</VisuallyHidden>
                <Text fz={10} opacity={0.85}>
                  {t(card === FOREIGN_CARD ? "kiosk.otherCard" : "kiosk.card")}
                </Text>
                <Text inherit className="serif" truncate>
                  {name}
                </Text>
              </UnstyledButton>
            ),
          )}
        </SimpleGrid>
        <Pad visit={visit} on="kiosk" />
      </Group>
    </Place>
  );
}
