import { VisuallyHidden } from "@mantine/core";
import { useDocumentTitle } from "@mantine/hooks";
import { type Icon, IconHourglass, IconPlugConnectedX } from "@tabler/icons-react";
import {
  type ComponentProps,
  type ComponentType,
  type CSSProperties,
  type ReactNode,
  useEffect,
} from "react";
import { useTranslation } from "react-i18next";
import { useLocation } from "react-router";
import { type Schema, useLibrary } from "@/api";
import { Cover } from "@/components/Cover";
import { play, type Tone } from "@/components/sounds";
import { TONES } from "@/components/Verdict";
import { useFormat } from "@/format";
import type { Link } from "./connection";
import { Languages } from "./Languages";
import classes from "./Screen.module.css";

export function tinted(tone?: Tone): CSSProperties {
  const colour = `--mantine-color-${tone ? TONES[tone].colour : "ink"}`;
  return { "--tint": `var(${colour}-light)`, "--ink": `var(${colour}-text)` } as CSSProperties;
}

/** The token is in the address's fragment, which no server or log sees. */
export function FullScreen({ title, of: Station }: { title: string; of: ComponentType<{ token: string }> }) {
  const token = useLocation().hash.slice(1);
  useDocumentTitle(`${title} · ${useLibrary().name}`);
  return (
    <main style={{ height: "100dvh" }}>
      <VisuallyHidden component="h1">{title}</VisuallyHidden>
      <Station key={token} token={token} />
    </main>
  );
}

type ScreenProps = {
  label: string;
  link: Link;
  /** Nobody is using it. */
  isIdle: boolean;
  corner?: ReactNode;
  /** What can still be done without the server. */
  awayHint?: string;
  children: ReactNode;
};

/** Its children show only while the server is there to keep them true. */
export function Screen({ label, link, isIdle, corner, awayHint, children }: ScreenProps) {
  const { t } = useTranslation("screens");
  return (
    <section className={classes.glass} aria-label={label}>
      <div className={classes.screen}>
        <header>
          <img src="/icon.svg" alt="" style={{ width: "1.5em" }} />
          <span className="serif">{useLibrary().name}</span>
          {link === "live" && corner}
        </header>
        {/* It outlasts the steps, because a screen reader announces only changes to a region that it knows. */}
        <div className={classes.step} role="status" aria-atomic={false}>
          {link === "live" ? (
            children
          ) : (
            <Message
              icon={link === "connecting" ? IconHourglass : IconPlugConnectedX}
              tone={link === "connecting" ? undefined : "warning"}
              title={t(`link.${link}`)}
              text={(link === "away" && awayHint) || t(`link.${link}Hint`)}
            />
          )}
        </div>
        <Languages isIdle={isIdle} />
      </div>
    </section>
  );
}

type MessageProps = {
  icon?: Icon;
  tone?: Tone;
  /** The screen waits for the patron or for the server. */
  waiting?: boolean;
  title: string;
  text?: string;
  children?: ReactNode;
};

export function Message({ icon: Picture, tone, waiting, title, text, children }: MessageProps) {
  return (
    <div className={classes.message}>
      {Picture && (
        <div className={classes.picture} style={tinted(tone)} data-waiting={waiting || undefined}>
          <Picture size="3.2em" stroke={1.3} aria-hidden />
        </div>
      )}
      <h2>{title}</h2>
      {text && <p>{text}</p>}
      {children}
    </div>
  );
}

export function BigButton({ main, onClick, ...props }: ComponentProps<"button"> & { main?: boolean }) {
  return (
    <button
      type="button"
      className={classes.button}
      data-main={main || undefined}
      // The second tap of a double tap would answer the next question.
      onClick={(event) => event.detail < 2 && onClick?.(event)}
      {...props}
    />
  );
}

export function Actions({ children }: { children: ReactNode }) {
  return <div className={classes.actions}>{children}</div>;
}

function Verdict({ tone, children }: { tone: Tone; children: ReactNode }) {
  const { Icon } = TONES[tone];
  return (
    <p className={classes.verdict} style={tinted(tone)}>
      <Icon size="1.15em" aria-hidden />
      {children}
    </p>
  );
}

export function Notice({ text }: { text: string }) {
  return (
    <div className={classes.notice} style={tinted("refused")} role="alert">
      <Verdict tone="refused">{text}</Verdict>
    </div>
  );
}

/** Sounds once each time that `occasion` becomes something new. */
export function useChime(tone: Tone, occasion: string | number | false | null | undefined): void {
  useEffect(() => {
    if (occasion) play(tone);
  }, [tone, occasion]);
}

/** A book, and what would happen or has happened to it. */
export function Result({ result }: { result: Schema<"StationResult"> }) {
  const { t } = useTranslation("screens");
  const format = useFormat();
  const { book, due_day, days_late, fine, returned_at, masked_borrower } = result;
  const isReturn = days_late !== null && days_late !== undefined;
  const lateness = days_late ? t("result.late", { count: days_late }) : t("result.onTime");
  const owed = fine ? [t("result.fine", { fine: format.money(fine) })] : [];
  return (
    <div className={classes.book}>
      <Cover book={book ?? { title: "?" }} width="3.1em" />
      <div>
        <strong className="serif" dir="auto">
          {book?.title ?? t("result.unknown")}
        </strong>
        {result.message && <Verdict tone="refused">{book ? result.message : t("result.foreign")}</Verdict>}
        {result.ok && isReturn && (
          <Verdict tone={fine ? "warning" : "done"}>{[lateness, ...owed].join(" · ")}</Verdict>
        )}
        {result.ok && !isReturn && due_day && (
          <Verdict tone="done">{t("result.due", { day: format.weekday(due_day) })}</Verdict>
        )}
        {returned_at && <p>{[masked_borrower, format.dateTime(returned_at)].filter(Boolean).join(" · ")}</p>}
      </div>
    </div>
  );
}

export function Results({ results }: { results: Schema<"StationResult">[] }) {
  // In a tall pile, a refusal must not be the one that is scrolled out of sight.
  const refusedFirst = [...results].sort((a, b) => Number(a.ok) - Number(b.ok));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a tall pile scrolls, and keys must reach it
    <ul className={classes.books} tabIndex={0}>
      {refusedFirst.map((result) => (
        <li key={result.item}>
          <Result result={result} />
        </li>
      ))}
    </ul>
  );
}
