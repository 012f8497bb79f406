import { Anchor, Text } from "@mantine/core";
import { Fragment, type ReactNode } from "react";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { useLibrary, useMe } from "@/api";
import { addDays, useFormat } from "@/format";
import { mayReadHistory } from "./access";
import classes from "./Explorer.module.css";
import { Hex } from "./Hex";
import { type Labels, TIMELINES, useNaming, useVocabulary } from "./naming";

export type Args = Record<string, unknown>;

const EPOCH = "1970-01-01";
const A_PATRON = { role: "patron", name: null, barcode: null };
const UNLIMITED_RENEWALS = 4095;
/** The explorer adds these to an event that names only its loan. */
const IMPLIED: Record<string, string> = { copy: "copy", patron: "member" };

const bitsOf = <T,>(value: unknown, members: T[]) =>
  members.filter((_, bit) => (BigInt(value as number) >> BigInt(bit)) & 1n);

/** The contracts log a record unread, so it may be anything. */
function nameIn(record: unknown): string {
  try {
    const { name, number } = JSON.parse(String(record));
    return String(name ?? number ?? "?");
  } catch {
    return "?";
  }
}

/** The part "fine" is said where that argument is set, and "no_fine" where it is not. */
function applies(part: string, args: Args): boolean {
  if (part === "name" || part === "always") return part === "always";
  if (part.startsWith("no_")) return !applies(part.slice(3), args);
  return Boolean(args[part]) && !(part.endsWith("_at") && args[part] === args.at);
}

type Props = { event: string; args: Args; labels: Labels };

/** One event in plain words. */
export function Sentence({ event, args, labels }: Props) {
  const { t } = useTranslation("explorer");
  const [format, naming, { kinds, flags }] = [useFormat(), useNaming(), useVocabulary()];
  const isLinked = mayReadHistory(useLibrary(), useMe());

  function shown(argument: string): ReactNode {
    const [kind, value] = [kinds[event]?.[argument] ?? IMPLIED[argument] ?? "string", args[argument]];
    if (event === "HeadingDescribed" && argument === "kind")
      return t(`heading.${value}`, { defaultValue: String(value) });
    const members = flags[kind];
    if (members) return format.list(bitsOf(value, members).map((member) => t(`flags.${kind}.${member}`)));
    switch (kind) {
      case "day":
        return format.day(addDays(EPOCH, Number(value)));
      case "days":
        return t("days", { count: Number(value) });
      case "instant":
        return format.dateTime(Number(value) * 1000);
      case "money":
        return format.money(BigInt(value as number));
      case "renewals":
        return Number(value) === UNLIMITED_RENEWALS ? t("unlimited") : String(value);
      case "uint256":
        return format.number(BigInt(value as number));
      case "weekdays": {
        const week = Array.from({ length: 7 }, (_, day) => format.dayName(day));
        return format.list(bitsOf(value, week));
      }
      case "address":
        return <Hex value={String(value)} outside={`address/${value}`} />;
      case "record":
        return <bdi>{t("thing.quoted", { name: nameIn(value) })}</bdi>;
      case "string":
        return <bdi>{String(value)}</bdi>;
    }
    const label = labels[`${kind}:${value}`];
    const name = naming(kind, value, label ?? (argument === "patron" ? A_PATRON : null));
    return isLinked && label && TIMELINES[kind] ? (
      <Anchor component={Link} to={`/ledger?${TIMELINES[kind]}=${value}`} inherit underline="always">
        {name}
      </Anchor>
    ) : (
      name
    );
  }

  const parts = t(`events.${event}`, { returnObjects: true, skipInterpolation: true });
  const said = Object.entries(parts).flatMap(([part, text]) => (applies(part, args) ? [String(text)] : []));
  // Filled in here, so that nobody's text is ever read as markup.
  const pieces = said.join(" ").split(/\{\{(\w+)\}\}/);
  return (
    <Text className={classes.sentence}>
      {pieces.map((piece, place) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a sentence's pieces never move
        <Fragment key={place}>{place % 2 ? shown(piece) : piece}</Fragment>
      ))}
    </Text>
  );
}
