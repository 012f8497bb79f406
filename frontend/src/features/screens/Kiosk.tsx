import {
  IconBookDownload,
  IconBooks,
  IconBookUpload,
  IconHandStop,
  IconHelp,
  IconHourglass,
  IconId,
  IconSignature,
  IconTool,
} from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { messageOf, type Schema, useWrite } from "@/api";
import { useProofs } from "../receipts/proofs";
import { Countdown } from "./Countdown";
import { request, useScreen } from "./connection";
import { Actions, BigButton, Message, Notice, Results, Screen, useChime } from "./parts";
import classes from "./Screen.module.css";

type State = Schema<"KioskState">;
type Choice = { step: "start" | "confirm" | "sign" | "extend" | "finish"; body?: object };
type StepProps = { state: State; choose: (choice: Choice) => void };

function Idle({ choose }: StepProps) {
  const { t } = useTranslation("screens");
  return (
    <Message title={t("kiosk.welcome")}>
      <div className={classes.choices}>
        <BigButton main onClick={() => choose({ step: "start", body: { job: "borrow" } })}>
          <IconBookUpload size="2.6em" stroke={1.2} aria-hidden />
          {t("kiosk.borrow.start")}
        </BigButton>
        <BigButton onClick={() => choose({ step: "start", body: { job: "return" } })}>
          <IconBookDownload size="2.6em" stroke={1.2} aria-hidden />
          {t("kiosk.return.start")}
        </BigButton>
      </div>
    </Message>
  );
}

function Notices({ state }: { state: State }) {
  return state.notices.map(({ error, message }) => <Notice key={error} text={message} />);
}

function CardStep({ state, choose }: StepProps) {
  const { t } = useTranslation("screens");
  useChime("refused", state.bad_cards);
  return (
    <>
      <Message icon={IconId} waiting title={t("kiosk.tap")} text={t("kiosk.tapHint")} />
      <Notices state={state} />
      <Actions>
        <BigButton onClick={() => choose({ step: "finish" })}>{t("kiosk.back")}</BigButton>
      </Actions>
    </>
  );
}

function Question({ onStay, onLeave }: { onStay: () => void; onLeave: () => void }) {
  const { t } = useTranslation("screens");
  return (
    <>
      <Message icon={IconHelp} tone="warning" title={t("kiosk.stop")} text={t("kiosk.stopHint")} />
      <Actions>
        <BigButton onClick={onLeave}>{t("kiosk.stopYes")}</BigButton>
        <BigButton main onClick={onStay}>
          {t("kiosk.stopNo")}
        </BigButton>
      </Actions>
    </>
  );
}

function Pad({ state, choose }: StepProps) {
  const { t } = useTranslation("screens");
  const [isAsking, setAsking] = useState(false);
  const { job, patron, results } = state;
  const items = results.filter((result) => result.ok).map((result) => result.item);
  const refused = results.length - items.length;
  useChime("refused", refused);
  if (isAsking)
    return <Question onStay={() => setAsking(false)} onLeave={() => choose({ step: "finish" })} />;
  const heading = patron ? t("kiosk.hello", { name: patron.name }) : t("kiosk.return.heading");
  return (
    <>
      {results.length === 0 ? (
        <Message icon={IconBooks} waiting title={heading} text={t("kiosk.lay")} />
      ) : (
        <>
          <h2>{heading}</h2>
          <Results results={results} />
        </>
      )}
      {refused > 0 && <p>{t(`kiosk.${job}.refused`, { count: refused })}</p>}
      <Notices state={state} />
      <Actions>
        <BigButton onClick={() => setAsking(true)}>{t("kiosk.cancel")}</BigButton>
        {patron?.wallet && items.length > 0 && (
          <BigButton onClick={() => choose({ step: "confirm", body: { items, wallet: true } })}>
            {t("kiosk.wallet")}
          </BigButton>
        )}
        {items.length > 0 && (
          <BigButton main onClick={() => choose({ step: "confirm", body: { items } })}>
            {t(`kiosk.${job}.confirm`, { count: items.length })}
          </BigButton>
        )}
      </Actions>
    </>
  );
}

function Signing({ state, choose }: StepProps) {
  const { t } = useTranslation("screens");
  const [isAsking, setAsking] = useState(false);
  const here = useWrite(
    async () => (await import("@/wallet/signing")).signActions(state.signing?.typed_data ?? []),
    { inline: true, onSuccess: (signatures) => choose({ step: "sign", body: { signatures } }) },
  );
  if (isAsking)
    return <Question onStay={() => setAsking(false)} onLeave={() => choose({ step: "finish" })} />;
  return (
    <>
      <Message icon={IconSignature} waiting title={t("kiosk.sign")} text={t("kiosk.signHint")} />
      {here.error && <Notice text={messageOf(here.error)} />}
      <Actions>
        <BigButton onClick={() => setAsking(true)}>{t("kiosk.cancel")}</BigButton>
        <BigButton disabled={here.isPending} onClick={() => here.run()}>
          {t("kiosk.signHere")}
        </BigButton>
      </Actions>
    </>
  );
}

function Working() {
  const { t } = useTranslation("screens");
  return <Message icon={IconHourglass} waiting title={t("kiosk.working")} text={t("kiosk.workingHint")} />;
}

function Finish({ choose }: Pick<StepProps, "choose">) {
  const { t } = useTranslation("screens");
  return (
    <Actions>
      <BigButton main onClick={() => choose({ step: "finish" })}>
        {t("kiosk.finish")}
      </BigButton>
    </Actions>
  );
}

function Receipt({ state: { job, results }, choose }: StepProps) {
  const { t } = useTranslation("screens");
  const count = results.filter((result) => result.ok).length;
  useChime(count === results.length ? "done" : "refused", "receipt");
  const [proof] = useProofs(results.flatMap(({ tx_hash }) => tx_hash ?? []).slice(0, 1));
  return (
    <>
      <h2>{t(`kiosk.${job}.done`, { count })}</h2>
      {count > 0 && <p>{t(`kiosk.${job}.doneHint`)}</p>}
      <div className={classes.receipt}>
        <Results results={results} />
        {proof?.qrCode && (
          <figure>
            <img src={proof.qrCode} alt="" />
            <figcaption>{t("kiosk.proof")}</figcaption>
          </figure>
        )}
      </div>
      <Finish choose={choose} />
    </>
  );
}

function Ended({ state, choose }: StepProps) {
  const { t } = useTranslation("screens");
  useChime("refused", "ended");
  return (
    <>
      <Message icon={IconHandStop} tone="refused" title={t("kiosk.ended")} text={t("kiosk.endedHint")}>
        <Notices state={state} />
      </Message>
      <Finish choose={choose} />
    </>
  );
}

function OutOfOrder() {
  const { t } = useTranslation("screens");
  return <Message icon={IconTool} tone="warning" title={t("kiosk.broken")} text={t("kiosk.brokenHint")} />;
}

/** What is already on its way to the ledger needs no reader. */
const NEEDS_READERS: State["phase"][] = ["idle", "card", "borrowing", "returning"];

const STEPS = {
  idle: Idle,
  card: CardStep,
  borrowing: Pad,
  returning: Pad,
  signing: Signing,
  working: Working,
  receipt: Receipt,
  ended: Ended,
};

export function Kiosk({ token }: { token: string }) {
  const { t } = useTranslation("screens");
  const { state, link } = useScreen("kiosk", token);
  const [failure, setFailure] = useState<{ text: string; version?: number }>();
  const choice = useWrite(({ step, body }: Choice) => request(token, "post", `/api/kiosk/${step}`, body), {
    onError: (thrown) => setFailure({ text: messageOf(thrown), version: state?.version }),
  });
  const Step =
    state && (!state.online && NEEDS_READERS.includes(state.phase) ? OutOfOrder : STEPS[state.phase]);
  return (
    <Screen
      label={t("kiosk.name")}
      link={link}
      isIdle={state?.phase === "idle"}
      corner={state && <Countdown state={state} onExtend={() => choice.run({ step: "extend" })} />}
    >
      {failure && failure.version === state?.version && <Notice text={failure.text} />}
      {Step && <Step key={state.patron?.name} state={state} choose={choice.run} />}
    </Screen>
  );
}
