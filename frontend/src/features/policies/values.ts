import { useTranslation } from "react-i18next";
import type { Schema } from "@/api";
import { useFormat } from "@/format";

export type Values = Schema<"PolicyChange">["after"];

export const WEEKDAYS = [0, 1, 2, 3, 4, 5, 6];
const MONEY = ["fine_per_day", "default_price", "point_value"];
const DAYS = ["loan_days", "renewal_days", "grace_days"];

/** Policies' values in words, by the names that the ledger gives them. */
export function useValues() {
  const { t } = useTranslation("policies");
  const format = useFormat();
  const percent = (value: number) => (value / 100).toLocaleString(format.locale, { style: "percent" });

  function show(name: string, value: Values[string] | undefined): string {
    if (value === null || value === undefined) return t("value.unlimited");
    if (typeof value === "boolean") return t(value ? "value.on" : "value.off");
    if (Array.isArray(value))
      return (
        new Intl.ListFormat(format.locale).format(value.map((day) => format.dayName(day))) || t("value.none")
      );
    if (name === "coin_price")
      return value === "0" ? t("value.noCoin") : t("value.wei", { wei: format.number(BigInt(value)) });
    if (typeof value === "string") return value;
    if (MONEY.includes(name)) return format.money(value);
    if (DAYS.includes(name)) return t("value.days", { count: value });
    if (name === "cap_percent" && value === 0) return t("value.noCap");
    return name.endsWith("_percent") ? t("value.ofPrice", { percent: percent(value) }) : format.number(value);
  }

  const label = (name: string) => t(`field.${name}`, { unit: format.money(1) });
  const facts = (values: Values) =>
    Object.entries(values).map(([name, value]): [string, string] => [label(name), show(name, value)]);
  const span = (first: string, last: string) =>
    first === last
      ? format.weekday(first)
      : t("value.span", { first: format.weekday(first), last: format.weekday(last) });

  function renewals({ renewals, renewal_days }: Schema<"BorrowRule">): string {
    const days = show("renewal_days", renewal_days);
    return renewals === null ? t("rule.renewFreely", { days }) : t("rule.renew", { count: renewals, days });
  }

  return { show, label, facts, span, renewals };
}
