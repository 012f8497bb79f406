import { Button, CloseButton, Group, Text, UnstyledButton } from "@mantine/core";
import { useTranslation } from "react-i18next";
import { useWrite } from "@/api";
import { useProgress } from "../sandbox/tourProgress";
import { prepare, STEPS } from "./steps";
import classes from "./Tour.module.css";

/** What is to be typed stands between backticks. */
function Instruction({ text }: { text: string }) {
  return text.split("`").map((part, place) => (place % 2 ? <kbd key={part}>{part}</kbd> : part));
}

export default function Tour() {
  const { t } = useTranslation("tour");
  const [progress, setProgress] = useProgress();
  const begin = useWrite(async (step: number) => {
    const chosen = STEPS[step];
    if (!chosen) return setProgress("closed");
    setProgress({ step, barcode: await prepare(chosen) });
    // A fresh page, so that nothing which the last account read is shown to this one.
    window.location.assign(chosen.path);
  });
  const current = typeof progress === "object" ? progress : undefined;
  const name = current && STEPS[current.step]?.name;
  return (
    <section className={classes.tour} aria-label={t("name")}>
      <Group justify="space-between" wrap="nowrap" align="flex-start" gap="xs">
        <Text className="serif" size="lg">
          {current
            ? t("step", { number: current.step + 1, of: STEPS.length, title: t(`steps.${name}.title`) })
            : t("title")}
        </Text>
        <CloseButton aria-label={t("dismiss")} onClick={() => setProgress("closed")} />
      </Group>
      {current ? (
        <Group gap="xs" justify="flex-end" align="flex-end">
          <Text size="sm" flex="1 1 20rem">
            <Instruction text={t(`steps.${name}.how`, { barcode: current.barcode })} />
          </Text>
          <Button size="xs" variant="subtle" onClick={() => setProgress("list")}>
            {t("all")}
          </Button>
          <Button size="xs" loading={begin.isPending} onClick={() => begin.run(current.step + 1)}>
            {t(current.step + 1 < STEPS.length ? "next" : "end")}
          </Button>
        </Group>
      ) : (
        <ol>
          {STEPS.map((step, place) => (
            <li key={step.name}>
              <UnstyledButton disabled={begin.isPending} onClick={() => begin.run(place)}>
                <b>{t(`steps.${step.name}.title`)}</b>
                <span>{t(`steps.${step.name}.lead`)}</span>
              </UnstyledButton>
            </li>
          ))}
        </ol>
      )}
    </section>
  );
}
