import { Modal, Text } from "@mantine/core";
import { useEffect, useEffectEvent, useState } from "react";
import { useTranslation } from "react-i18next";
import { Verdict } from "@/components/Verdict";

const LOOK_MS = 200;

// The Barcode Detection API is not in TypeScript's own declarations.
declare const BarcodeDetector: new (options: {
  formats: string[];
}) => { detect(source: HTMLVideoElement): Promise<{ rawValue: string }[]> };

/** Those of library labels. Not EAN, or the publisher's ISBN beside the label would be read first. */
const FORMATS = ["code_128", "code_39", "code_93", "codabar", "itf", "qr_code"];

/** A browser offers the camera only to a page served over HTTPS, or from the same machine. */
export const canScan = () => "BarcodeDetector" in window && "mediaDevices" in navigator;

async function watch(video: HTMLVideoElement, signal: AbortSignal): Promise<string | undefined> {
  const stream = await navigator.mediaDevices.getUserMedia({ video: { facingMode: "environment" } });
  try {
    const detector = new BarcodeDetector({ formats: FORMATS });
    video.srcObject = stream;
    if (!signal.aborted)
      await Promise.race([video.play(), new Promise((end) => signal.addEventListener("abort", end))]);
    while (!signal.aborted) {
      const [found] = await detector.detect(video);
      if (found) return found.rawValue;
      await new Promise((resolve) => setTimeout(resolve, LOOK_MS));
    }
  } finally {
    for (const track of stream.getTracks()) track.stop();
  }
}

export function Camera({ onCode, onClose }: { onCode: (code: string) => void; onClose: () => void }) {
  const { t } = useTranslation("loans");
  const [video, setVideo] = useState<HTMLVideoElement | null>(null);
  const [trouble, setTrouble] = useState<string | null>(null);
  const report = useEffectEvent(onCode);

  useEffect(() => {
    if (!video) return;
    const looking = new AbortController();
    const { signal } = looking;
    watch(video, signal).then(
      (code) => code && !signal.aborted && report(code),
      ({ name }) => signal.aborted || setTrouble(name === "NotAllowedError" ? "denied" : "failed"),
    );
    return () => looking.abort();
  }, [video]);

  return (
    <Modal opened onClose={onClose} title={t("camera.title")}>
      {trouble ? (
        <div role="alert">
          <Verdict tone="refused">{t(`camera.${trouble}`)}</Verdict>
        </div>
      ) : (
        <>
          <video
            ref={setVideo}
            muted
            playsInline
            style={{
              width: "100%",
              aspectRatio: "4 / 3",
              objectFit: "cover",
              borderRadius: 8,
              background: "black",
            }}
          />
          <Text size="sm" c="dimmed" mt="xs">
            {t("camera.hint")}
          </Text>
        </>
      )}
    </Modal>
  );
}
