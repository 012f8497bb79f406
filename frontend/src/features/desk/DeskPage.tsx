import { ActionIcon, Button, Card, Kbd, Stack } from "@mantine/core";
import { useHotkeys, useLocalStorage, useWindowEvent } from "@mantine/hooks";
import {
  IconBookDownload,
  IconBookUpload,
  IconId,
  IconRefresh,
  IconVolume,
  IconVolumeOff,
} from "@tabler/icons-react";
import { type MouseEvent, useEffect, useEffectEvent, useLayoutEffect, useState } from "react";
import { useTranslation } from "react-i18next";
import { useLibrary, useMe } from "@/api";
import { useAddress } from "@/components/address";
import { DeskBranchSelect } from "@/components/branch";
import { PageFrame } from "@/components/PageFrame";
import { Empty } from "@/components/States";
import { DeskPad } from "../pad/DeskPad";
import { Basket } from "./Basket";
import { openPatron, scan, switchMode } from "./commands";
import classes from "./Desk.module.css";
import { Log } from "./Log";
import { Matches } from "./Matches";
import { MUTED } from "./notes";
import { PatronPanel } from "./PatronPanel";
import { ReturnOptions } from "./ReturnOptions";
import { Samples } from "./Samples";
import { focusScan, isInDialog, ScanField } from "./ScanField";
import { MODES, takeDesk, useDesk } from "./state";

const SWITCHES = {
  lend: { key: "F2", Icon: IconBookUpload },
  return: { key: "F3", Icon: IconBookDownload },
  renew: { key: "F4", Icon: IconRefresh },
};

function ModeSwitch() {
  const { t } = useTranslation("desk");
  const current = useDesk().mode;
  useHotkeys(
    MODES.map((mode) => [
      SWITCHES[mode].key,
      (event) => {
        if (isInDialog(event.target)) return;
        void switchMode(mode);
        focusScan();
      },
    ]),
    [],
  );
  return (
    <Button.Group>
      {MODES.map((mode) => {
        const { key, Icon } = SWITCHES[mode];
        return (
          <Button
            key={mode}
            flex={1}
            px="xs"
            h={40}
            variant={mode === current ? "filled" : "default"}
            aria-pressed={mode === current}
            aria-keyshortcuts={key}
            leftSection={<Icon size={18} stroke={1.6} />}
            classNames={{ section: classes.modeIcon }}
            onClick={() => switchMode(mode)}
          >
            {t(`modes.${mode}`)}
            <Kbd size="xs" ml="xs" aria-hidden visibleFrom="sm">
              {key}
            </Kbd>
          </Button>
        );
      })}
    </Button.Group>
  );
}

function SoundSwitch() {
  const { t } = useTranslation("desk");
  const [isMuted, setMuted] = useLocalStorage({ key: MUTED, defaultValue: false });
  const label = t(isMuted ? "sound.on" : "sound.off");
  const toggle = () => {
    setMuted(!isMuted);
    focusScan();
  };
  return (
    <ActionIcon variant="subtle" color="gray" size="lg" aria-label={label} title={label} onClick={toggle}>
      {isMuted ? <IconVolumeOff size={19} stroke={1.6} /> : <IconVolume size={19} stroke={1.6} />}
    </ActionIcon>
  );
}

/** The address says where to begin, as in `/desk?mode=return&patron=7`, and from then on follows the desk. */
function useDeskAddress(): void {
  const { params, change } = useAddress();
  const { mode, patron, waiting } = useDesk();
  const accountId = useMe()?.user_id;
  const [hasBegun, setBegun] = useState(false);

  const begin = useEffectEvent(() => {
    const asked = MODES.find((one) => one === params.get("mode"));
    const id = Number(params.get("patron"));
    if (asked) void switchMode(asked);
    if (Number.isInteger(id) && id > 0 && id !== patron?.id) void openPatron(id);
    setBegun(true);
  });
  useLayoutEffect(() => {
    takeDesk(accountId);
    begin();
  }, [accountId]);

  const wanted = { mode: mode === "lend" ? "" : mode, patron: patron?.byCard ? String(patron.id) : "" };
  const isBehind = Object.entries(wanted).some(([name, value]) => (params.get(name) ?? "") !== value);
  useEffect(() => {
    if (hasBegun && waiting === 0 && isBehind) change(wanted, { replace: true });
  });
}

/** After the first click of two the list may have moved, and the second would fall on another copy. */
function dropSecondClick(event: MouseEvent): void {
  if (event.detail > 1 && (event.target as Element).closest("button")) {
    event.preventDefault();
    event.stopPropagation();
    if (!isInDialog(document.activeElement)) focusScan();
  }
}

function refocusAfterClick({ target }: MouseEvent): void {
  if (!isInDialog(target) && (target as Element).closest("button:not([aria-haspopup]), [type=checkbox]"))
    focusScan();
}

export default function DeskPage() {
  const { t } = useTranslation("desk");
  const { sandbox } = useLibrary();
  const { mode, patron, baskets, waiting } = useDesk();
  useDeskAddress();
  useWindowEvent("beforeunload", (event) => {
    if (waiting + baskets.lend.length + baskets.renew.length > 0) event.preventDefault();
  });
  return (
    <PageFrame
      title={t("title")}
      actions={
        <>
          <DeskBranchSelect onChosen={focusScan} />
          <SoundSwitch />
        </>
      }
    >
      {/* biome-ignore lint/a11y: the clicks are those of the buttons inside, which keys also cause */}
      <div className={classes.desk} onClickCapture={dropSecondClick} onClick={refocusAfterClick}>
        <Stack gap="xs" style={{ gridArea: "scan" }}>
          <ModeSwitch />
          <ScanField />
          <Matches />
          <DeskPad onScan={scan} />
          {mode === "return" ? <ReturnOptions /> : <Basket key={mode} mode={mode} />}
        </Stack>
        <Stack style={{ gridArea: "patron" }}>
          {patron ? (
            <PatronPanel key={patron.id} userId={patron.id} />
          ) : (
            <Card p={0} visibleFrom="md">
              <Empty icon={IconId} title={t("patron.none")} hint={t("patron.noneHint")} />
            </Card>
          )}
          {sandbox && <Samples mode={mode} />}
        </Stack>
        <div style={{ gridArea: "after" }}>
          <Log />
        </div>
      </div>
    </PageFrame>
  );
}
