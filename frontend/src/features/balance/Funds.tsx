import { Card, Group, Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { useTranslation } from "react-i18next";
import { type Schema, useRead } from "@/api";
import { Figure } from "@/components/Figure";
import { Loaded } from "@/components/States";
import { useFormat } from "@/format";
import classes from "./Funds.module.css";

type Props = { userId: number; actions: (balance: Schema<"Balance">) => ReactNode };

/** Debt, credit and points, and what can be done with them. */
export function Funds({ userId, actions }: Props) {
  const { t } = useTranslation("balance");
  const { money, number } = useFormat();
  const query = useRead("/api/fine/balance/{user_id}", { path: { user_id: userId } });
  const rewards = useRead("/api/points/rewards").data;
  return (
    <Card component="section" aria-label={t("tab")}>
      <Loaded query={query}>
        {(balance) => (
          <Stack gap="sm">
            <Group component="dl" m={0} gap="8px 40px" align="flex-start">
              <Figure label={t("debt")} colour={balance.debt > 0 && "red"}>
                {money(balance.debt)}
              </Figure>
              <Figure label={t("credit")} colour={balance.credit > 0 && "green"}>
                {money(balance.credit)}
              </Figure>
              <Figure label={t("points.label")}>{number(balance.points)}</Figure>
            </Group>
            <Text size="sm" c="dimmed">
              {[
                balance.credit > 0 && t("creditHint"),
                rewards?.points_per_return && t("points.earned", { count: rewards.points_per_return }),
                rewards?.point_value && t("points.worth", { amount: money(rewards.point_value) }),
              ]
                .filter(Boolean)
                .join(" ")}
            </Text>
            <Group gap="xs" className={classes.actions}>
              {actions(balance)}
            </Group>
          </Stack>
        )}
      </Loaded>
    </Card>
  );
}
