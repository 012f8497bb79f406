import { VisuallyHidden } from "@mantine/core";
import { useEffect, useState } from "react";
import { useTranslation } from "react-i18next";
import type { Schema } from "@/api";
import { BigButton, tinted } from "./parts";
import classes from "./Screen.module.css";

const TICK_MS = 250;
const HURRY_SECONDS = 30;

type State = Schema<"KioskState">;

/** Whole seconds until the session ends. The server ends it; this only counts between its messages. */
function useSecondsLeft(state: State): number | null {
  const [counted, setCounted] = useState<{ from: object; seconds: number }>();
  useEffect(() => {
    if (!state.seconds_left || state.paused) return;
    const end = performance.now() + state.seconds_left * 1000;
    const timer = setInterval(() => {
      const seconds = Math.max(0, Math.ceil((end - performance.now()) / 1000));
      setCounted((last) =>
        last?.from === state && last.seconds === seconds ? last : { from: state, seconds },
      );
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [state]);
  if (state.seconds_left === null) return null;
  return counted?.from === state ? counted.seconds : Math.ceil(state.seconds_left);
}

const asClock = (seconds: number) => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;

/** The time that is left, and in its last half minute a way to more. */
export function Countdown({ state, onExtend }: { state: State; onExtend: () => void }) {
  const { t } = useTranslation("screens");
  const seconds = useSecondsLeft(state);
  if (seconds === null) return null;
  const isShort = seconds <= HURRY_SECONDS && !state.paused;
  // Nothing is lost when a last word's time runs out.
  const isHurried = isShort && state.phase !== "receipt" && state.phase !== "ended";
  return (
    <div className={classes.time}>
      <VisuallyHidden aria-live="assertive">{isHurried && t("kiosk.hurry")}</VisuallyHidden>
      {isShort && <BigButton onClick={onExtend}>{t("kiosk.more")}</BigButton>}
      <div role="timer" className={classes.countdown} style={tinted(isHurried ? "refused" : undefined)}>
        {t(state.paused ? "kiosk.paused" : "kiosk.left", { time: asClock(seconds) })}
      </div>
    </div>
  );
}
