import { Button, Group, SegmentedControl, Stack } from "@mantine/core";
import { useLocalStorage } from "@mantine/hooks";
import { modals } from "@mantine/modals";
import { IconPrinter } from "@tabler/icons-react";
import { t } from "i18next";
import { type ReactNode, useEffect, useState } from "react";
import { createPortal } from "react-dom";
import { useTranslation } from "react-i18next";
import { hashesOf, type Paper } from "./paper";
import { useProofs } from "./proofs";
import { Sheet } from "./Sheet";
import classes from "./Sheet.module.css";

const SIZES = ["roll", "a4"];

function Printing({ paper, lead }: { paper: Paper; lead?: ReactNode }) {
  const { t } = useTranslation("receipts");
  const [size, setSize] = useLocalStorage({ key: "shelfchain-paper", defaultValue: "roll" });
  const isComplete = useProofs(hashesOf(paper.lines)).every(({ isPending }) => !isPending);
  const [isWanted, setWanted] = useState(false);
  // Enter comes at once at a busy desk, and must not print a receipt without its codes.
  useEffect(() => {
    if (!isWanted || !isComplete) return;
    setWanted(false);
    window.print();
  }, [isWanted, isComplete]);
  return (
    <Stack>
      {lead}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long receipt scrolls, and keys must reach it */}
      <div tabIndex={0} className={classes.preview}>
        <Sheet paper={paper} />
      </div>
      <Group justify="space-between">
        <SegmentedControl
          aria-label={t("size.label")}
          data={SIZES.map((value) => ({ value, label: t(`size.${value}`) }))}
          value={size}
          onChange={setSize}
        />
        <Button data-autofocus leftSection={<IconPrinter size={18} />} onClick={() => setWanted(true)}>
          {t("print")}
        </Button>
      </Group>
      {createPortal(
        <div className={classes.printed} data-size={size}>
          <Sheet paper={paper} />
        </div>,
        document.body,
      )}
    </Stack>
  );
}

/** Shows a receipt or slip. While it is shown, it is all that the page prints. */
export function showPaper(paper: Paper, { lead, onClose }: { lead?: ReactNode; onClose?: () => void } = {}) {
  modals.open({
    title: t(`receipts:name.${paper.kind}`),
    size: 400,
    closeOnClickOutside: false,
    returnFocus: !onClose,
    onClose,
    children: <Printing paper={paper} lead={lead} />,
  });
}

type ButtonProps = { paper: Paper; label?: string; size?: string; onClose?: () => void };

export function PaperButton({ paper, label, size = "compact-xs", onClose }: ButtonProps) {
  const { t } = useTranslation("receipts");
  return (
    <Button
      size={size}
      variant="default"
      aria-haspopup="dialog"
      leftSection={<IconPrinter size={15} stroke={1.6} />}
      onClick={() => showPaper(paper, { onClose })}
    >
      {label ?? t(paper.kind === "receipt" ? "name.receipt" : "slip")}
    </Button>
  );
}
