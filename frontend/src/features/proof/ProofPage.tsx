import { Alert, Button, Card, Code, Stack, Text, Title } from "@mantine/core";
import { IconAlertTriangle, IconRosetteDiscountCheck, IconSearchOff, IconServer } from "@tabler/icons-react";
import { useQuery } from "@tanstack/react-query";
import { useTranslation } from "react-i18next";
import { Link, useParams, useSearchParams } from "react-router";
import { type Abi, type Hash, isHash } from "viem";
import { useLibrary, useMe } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { Rows } from "@/components/Rows";
import { Empty, Loaded } from "@/components/States";
import { useFormat } from "@/format";
import { mayReadHistory } from "../explorer/access";
import { Hex, LongFacts } from "../explorer/Hex";
import { STILL, TIMELINES, useLabels, useVocabulary } from "../explorer/naming";
import { Sentence } from "../explorer/Sentence";
import { type Evidence, evidenceOf, type Question } from "./evidence";
import { MARK } from "./mark";
import { NODE, NodeChoice } from "./NodeChoice";

const NAMED = [...Object.keys(TIMELINES), "branch", "patron_type", "copy_type", "shelf"];

type Answer = Awaited<ReturnType<typeof evidenceOf>>;

function Verdict({ question, answer: { found, blockStands } }: { question: Question; answer: Answer }) {
  const { t } = useTranslation("proof");
  const icon = <IconAlertTriangle />;
  if (!found) {
    const cause = blockStands ? "mistyped" : question.node ? "behind" : "replayed";
    return (
      <Alert color="yellow" icon={icon} title={t("unknown.title")}>
        <Text size="sm">{t(`unknown.${cause}`)}</Text>
        {cause === "replayed" && (
          <Text size="sm" mt="xs">
            {t("unknown.advice")}
          </Text>
        )}
      </Alert>
    );
  }
  if (!found.isRecorded) return <Alert color="red" icon={icon} title={t("unrecorded")} />;
  if (question.mark && question.mark !== found.mark) {
    return (
      <Alert color="red" icon={icon} title={t("differs.title")}>
        {t("differs.advice")}
      </Alert>
    );
  }
  if (question.block && question.block !== found.blockHash) {
    return (
      <Alert color="yellow" icon={icon} title={t("moved.title")}>
        {question.mark && `${t("sameEvents")} `}
        {t(blockStands ? "moved.mistyped" : "moved.rebuilt")}
      </Alert>
    );
  }
  return (
    <Alert role="status" color="green" icon={<IconRosetteDiscountCheck />} title={t("recorded")}>
      {question.mark && `${t("sameEvents")} `}
      {question.block && `${t("sameBlock")} `}
      {t("since", { count: found.blocksSince })}
    </Alert>
  );
}

function Events({ events }: Pick<Evidence, "events">) {
  const { kinds } = useVocabulary();
  const labels = useLabels(
    events.flatMap(({ event, args }) =>
      Object.entries(kinds[event] ?? {})
        .filter(([name, kind]) => NAMED.includes(kind) && Number(args[name]) < 2 ** 31)
        .map(([name, kind]) => `${kind}:${args[name]}`),
    ),
  );
  if (events.length === 0) return null;
  return (
    <Card pt="xs">
      <Rows>
        {events.map(({ place, event, args }) => (
          <li key={place}>
            <Sentence event={event} args={args} labels={labels} />
          </li>
        ))}
      </Rows>
    </Card>
  );
}

function Record({ question: { hash, block }, found }: { question: Question; found: Evidence }) {
  const { t } = useTranslation("proof");
  const [format, { address }] = [useFormat(), useLibrary()];
  const { blockNumber: number, blockHash } = found;
  const signers = new Set(
    found.events.flatMap(({ event, args }) => (event === "Acted" ? [String(args.signer)] : [])),
  );
  const signed = [...signers].map((signer) => (
    <div key={signer}>
      <Hex value={signer} outside={`address/${signer}`} />
    </div>
  ));
  return (
    <>
      <Events events={found.events.filter(({ event }) => event !== "Acted")} />
      <Card>
        <LongFacts
          facts={[
            [t("facts.time"), format.dateTime(found.minedAt)],
            [t("facts.signers"), signers.size > 0 && signed],
            [t("facts.transaction"), <Hex key="own" value={hash} outside={`tx/${hash}`} />],
            [
              t("facts.block", { number: format.number(number) }),
              <Hex key="block" value={blockHash} outside={`block/${number}`} />,
            ],
            [t("facts.linked"), block && block !== blockHash && <Hex key="linked" value={block} />],
            [t("facts.contract"), <Hex key="contract" value={address} outside={`address/${address}`} />],
          ]}
        />
      </Card>
    </>
  );
}

function Proof({ question }: { question: Question }) {
  const { t } = useTranslation("proof");
  const [library, { abi }] = [useLibrary(), useVocabulary()];
  const { hash, node } = question;
  const query = useQuery({
    queryKey: ["proof", question],
    queryFn: () => evidenceOf(question, library, abi as unknown as Abi),
    ...STILL,
  });
  return (
    <>
      {node && (
        <Alert
          role="note"
          color="gray"
          icon={<IconServer />}
          title={t("node.title", { host: node.split("/")[2] })}
        >
          {t("node.trust")}
        </Alert>
      )}
      <Loaded query={query}>
        {(answer) => (
          <>
            <Verdict question={question} answer={answer} />
            {answer.found && <Record question={question} found={answer.found} />}
          </>
        )}
      </Loaded>
      <Stack gap="xs">
        <Title order={2} size="h3">
          {t("check.title")}
        </Title>
        <Text size="sm">{t("check.how")}</Text>
        <Code block style={{ whiteSpace: "pre-wrap", overflowWrap: "anywhere" }}>
          {`cast receipt ${hash} --rpc-url ${location.origin}/rpc`}
        </Code>
        <NodeChoice node={node} />
      </Stack>
    </>
  );
}

export default function ProofPage() {
  const { t } = useTranslation("proof");
  const [params] = useSearchParams();
  const hash = (useParams().hash ?? "").toLowerCase();
  const [block, node] = [params.get("block")?.toLowerCase() ?? null, params.get("node")];
  const mark = params.get("events")?.toLowerCase() ?? null;
  const isWhole =
    isHash(hash) &&
    (mark === null || MARK.test(mark)) &&
    (block === null || isHash(block)) &&
    (node === null || NODE.test(node));
  const explore = mayReadHistory(useLibrary(), useMe()) && isWhole && (
    <Button component={Link} to={`/ledger/transactions/${hash}`} variant="default">
      {t("explore")}
    </Button>
  );
  return (
    <PageFrame title={t("title")} lead={t("lead")} actions={explore} width="text">
      {isWhole ? (
        <Proof question={{ hash, block: block as Hash | null, mark, node }} />
      ) : (
        <Empty icon={IconSearchOff} title={t("broken.title")} hint={t("broken.hint")} />
      )}
    </PageFrame>
  );
}
