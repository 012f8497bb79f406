import { Alert, Loader, Text, TextInput } from "@mantine/core";
import { useWindowEvent } from "@mantine/hooks";
import { IconBarcode } from "@tabler/icons-react";
import { type KeyboardEvent, useEffect, useRef } from "react";
import { useTranslation } from "react-i18next";
import { TONES } from "@/components/Verdict";
import { clear, confirm, scan } from "./commands";
import classes from "./Desk.module.css";
import { type DeskState, useDesk } from "./state";

const FIELD = "desk-scan";
/** Some scanners end a code with two Enters. No hand is that quick. */
const ECHO_MS = 80;

export const focusScan = () => document.getElementById(FIELD)?.focus({ preventScroll: true });

export const isInDialog = (target: EventTarget | null) =>
  target instanceof Element && target.closest("[role=dialog], [role=menu]") !== null;

function nextStep({ mode, patron, baskets }: DeskState): string {
  if (mode === "lend" && !patron) return "next.card";
  return mode !== "return" && baskets[mode].length > 0 ? `next.${mode}Basket` : `next.${mode}`;
}

function Latest({ state }: { state: DeskState }) {
  const { t } = useTranslation("desk");
  // A green note from before would be taken for the answer.
  const latest = state.isRecording && state.latest?.tone === "done" ? null : state.latest;
  const { colour, Icon } = TONES[latest?.tone ?? "done"];
  return (
    // Both are always here, because a screen reader announces only changes to a region that it knows.
    <div style={{ minHeight: 48, display: "grid", alignItems: "center" }}>
      {(["status", "alert"] as const).map((role) => (
        <div key={role} role={role} style={{ gridArea: "1 / 1", minWidth: 0 }}>
          {latest && (latest.tone === "refused") === (role === "alert") && (
            <Alert key={latest.id} role="none" color={colour} icon={<Icon aria-hidden />} py="sm" fw={500}>
              {latest.text}
            </Alert>
          )}
        </div>
      ))}
      {!latest && !state.isRecording && (
        <Text c="dimmed" size="sm" px="xs" style={{ gridArea: "1 / 1" }}>
          {t(`hint.${state.mode}`)}
        </Text>
      )}
    </div>
  );
}

export function ScanField() {
  const { t } = useTranslation("desk");
  const state = useDesk();
  const scannedAt = useRef(0);

  // A scanner types wherever the focus is. If that is not a field, its first character brings it here.
  useWindowEvent("keydown", ({ key, ctrlKey, metaKey, altKey, target }) => {
    const isTyping =
      target instanceof Element && target.matches("input:not([type=checkbox], [type=radio]), textarea");
    if (/^\S$/.test(key) && !(ctrlKey || metaKey || altKey || isTyping || isInDialog(target))) focusScan();
  });

  // The focus is left nowhere when the button that had it is disabled or goes away.
  useEffect(() => {
    if (state.waiting === 0 && document.activeElement?.matches("body, #page")) focusScan();
  }, [state.waiting]);

  // The field is not React's to control: it must be empty before the next scan's first character.
  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    const field = event.currentTarget;
    const code = field.value.trim();
    const isEnd = event.key === "Enter" || (event.key === "Tab" && code !== "" && !event.shiftKey);
    if (event.nativeEvent.isComposing || !(isEnd || event.key === "Escape")) return;
    event.preventDefault();
    field.value = "";
    if (event.repeat) return;
    if (!isEnd) {
      if (!code) void clear();
    } else if (code) {
      scannedAt.current = event.timeStamp;
      scan(code);
    } else if (event.timeStamp - scannedAt.current > ECHO_MS) confirm();
  }

  return (
    <>
      <TextInput
        id={FIELD}
        size="lg"
        autoFocus
        autoComplete="off"
        autoCapitalize="none"
        spellCheck={false}
        enterKeyHint="go"
        maxLength={200}
        aria-label={t("scan")}
        placeholder={t(nextStep(state))}
        leftSection={<IconBarcode size={24} stroke={1.5} />}
        rightSection={state.waiting > 0 ? <Loader size="xs" /> : <span />}
        onKeyDown={onKeyDown}
      />
      <Latest state={state} />
      <Text role="status" size="sm" px="xs" fw={500} className={classes.recording}>
        {state.isRecording && t(`recording.${state.mode}`)}
      </Text>
    </>
  );
}
