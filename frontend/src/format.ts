import { type Schema, useLibrary } from "@/api";
import { cache } from "@/api/cache";
import { libraryQuery } from "@/api/session";
import { localeOf } from "@/language/choice";
import { currentLanguage, useLanguage } from "@/language/texts";

const DAY_MS = 86_400_000;
const A_MONDAY = "2024-01-01";

/** Days are "2026-03-01" everywhere. They belong to no zone, so arithmetic on them is done in UTC. */
export const addDays = (day: string, days: number) =>
  new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);

export const daysBetween = (from: string, to: string) => (Date.parse(to) - Date.parse(from)) / DAY_MS;

function formats(locale: string, timeZone: string, currency: string, places: number, today: string) {
  const dates = (options: Intl.DateTimeFormatOptions) => {
    const format = new Intl.DateTimeFormat(locale, options);
    return (value: string | number) => format.format(new Date(value));
  };
  const numbers = new Intl.NumberFormat(locale);
  const decimals = { minimumFractionDigits: places, maximumFractionDigits: places };
  const amounts = new Intl.NumberFormat(locale, { style: "currency", currency, ...decimals });
  const bareAmounts = new Intl.NumberFormat(locale, { numberingSystem: "latn", ...decimals });
  // As text, so that nothing is rounded.
  const scaled = (amount: number | bigint) => `${amount}E-${places}` as Intl.StringNumericLiteral;
  const relative = new Intl.RelativeTimeFormat(locale, { numeric: "auto" });
  const lists = new Intl.ListFormat(locale, { type: "conjunction", style: "narrow" });
  // Swedish writes a wall clock as ISO 8601 does.
  const wall = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" });
  const wallClock = (instant: number) => wall.format(instant).replace(" ", "T");
  const offset = (instant: number) => Date.parse(`${wallClock(instant)}Z`) - instant;

  return {
    locale,
    today,
    /** A day: "Mar 1, 2026". */
    day: dates({ dateStyle: "medium", timeZone: "UTC" }),
    /** A day with its weekday, as for a due date: "Sun, Mar 1, 2026". */
    weekday: dates({ weekday: "short", day: "numeric", month: "short", year: "numeric", timeZone: "UTC" }),
    /** The name of a day of the week, counted from Monday as 0. */
    dayName: (number: number, weekday: "long" | "short" = "long") =>
      new Date(addDays(A_MONDAY, number)).toLocaleDateString(locale, { weekday, timeZone: "UTC" }),
    /** A day, from the library's today: "tomorrow", "3 days ago". */
    fromToday: (day: string) => relative.format(daysBetween(today, day), "day"),
    /** An instant, on the library's clock. */
    date: dates({ dateStyle: "medium", timeZone }),
    time: dates({ timeStyle: "short", timeZone }),
    dateTime: dates({ dateStyle: "medium", timeStyle: "short", timeZone }),
    /** The library's day at an instant. */
    dayOf: (instant: string) => wallClock(Date.parse(instant)).slice(0, 10),
    /** The instant at which the library's clock shows this day and time ("23:59:59"). */
    instantAt(day: string, time: string): string {
      const asUtc = Date.parse(`${day}T${time}Z`);
      // Twice, because the first guess may fall on the other side of a change to summer time.
      return new Date(asUtc - offset(asUtc - offset(asUtc))).toISOString();
    },
    number: (value: number | bigint) => numbers.format(value),
    /** An amount in the currency's smallest unit. */
    money: (amount: number | bigint) => amounts.format(scaled(amount)),
    /** The same without the currency, as it is typed. */
    bareMoney: (amount: number) => bareAmounts.format(scaled(amount)),
    currencySign: amounts.formatToParts(0).find((part) => part.type === "currency")?.value ?? currency,
    decimalSign:
      new Intl.NumberFormat(locale, { numberingSystem: "latn" })
        .formatToParts(0.5)
        .find((part) => part.type === "decimal")?.value ?? ".",
    list: (items: string[]) => lists.format(items),
  };
}

export type Formats = ReturnType<typeof formats>;

let latest: { key: string; formats: Formats } | undefined;

function formatsOf(
  { timezone, currency, decimal_places, today }: Schema<"About">,
  language: string,
): Formats {
  // Intl's formatters are slow to make, and every row of a list asks for the same ones.
  const key = [language, timezone, currency, today].join();
  if (latest?.key !== key)
    latest = { key, formats: formats(localeOf(language), timezone, currency, decimal_places, today) };
  return latest.formats;
}

/** Dates, numbers and money in the reader's language, on the library's clock and in its currency. */
export const useFormat = () => formatsOf(useLibrary(), useLanguage());

/** The same outside a component. No page is shown before the library has been read. */
export const currentFormats = () =>
  formatsOf(cache.getQueryData(libraryQuery.queryKey) as Schema<"About">, currentLanguage());
