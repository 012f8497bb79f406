import { Button, Group } from "@mantine/core";
import { useEffect, useEffectEvent, useRef } from "react";
import { useTranslation } from "react-i18next";
import { Verdict } from "@/components/Verdict";
import { ReaderChoice } from "@/features/stations/ReaderChoice";
import { usePad } from "./pad";

/** Scans each copy as it is laid on the pad. Nothing, in a library that has no pad. */
export function DeskPad({ onScan }: { onScan: (barcode: string) => void }) {
  const { t } = useTranslation("pad");
  const { items, choice } = usePad();
  const earlier = useRef<string[]>(undefined);
  const scan = useEffectEvent(onScan);
  useEffect(() => {
    // What lay there before the desk was opened is not scanned unasked: that could check it in.
    const before = earlier.current;
    earlier.current = items?.map(({ tag }) => tag);
    for (const { tag, known } of items ?? [])
      if (known && before && !before.includes(tag)) scan(known.barcode);
  }, [items]);

  if (!choice?.readers.length) return null;
  const barcodes = items?.flatMap(({ known }) => (known ? [known.barcode] : [])) ?? [];
  const unknown = (items?.length ?? 0) - barcodes.length;
  const scanAll = () => {
    for (const barcode of barcodes) onScan(barcode);
  };
  return (
    <Group gap="xs">
      <ReaderChoice {...choice} />
      {items && (
        <Button variant="subtle" size="compact-sm" disabled={barcodes.length === 0} onClick={scanAll}>
          {t("scanAll", { count: barcodes.length })}
        </Button>
      )}
      <div aria-live="polite">
        {unknown > 0 && <Verdict tone="warning">{t("unknown", { count: unknown })}</Verdict>}
      </div>
    </Group>
  );
}
