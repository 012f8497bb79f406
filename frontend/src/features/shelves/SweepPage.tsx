import { Button, Card, Stack, Text } from "@mantine/core";
import { IconWand } from "@tabler/icons-react";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { useNavigate } from "react-router";
import { ask, useWrite, write } from "@/api";
import { useAddress } from "@/components/address";
import { FormDialog } from "@/components/FormDialog";
import { PageFrame } from "@/components/PageFrame";
import { Empty, Loaded } from "@/components/States";
import { Verdict } from "@/components/Verdict";
import { ScanField } from "@/features/cataloguing/ScanField";
import { ReaderChoice } from "@/features/stations/ReaderChoice";
import { Survey, useTally } from "./Survey";
import { useWand } from "./wand";

/** Checks or indexes one row, from what a wand reads and from barcodes. */
export default function SweepPage() {
  const { t } = useTranslation("shelves");
  const { params } = useAddress();
  const navigate = useNavigate();
  const job = params.get("job") === "index" ? "index" : "check";
  const tally = useTally(job);
  const chosen = Number(params.get("row")) || undefined;
  const { sweep, choice } = useWand({ job, shelf_id: chosen });
  const [barcodes, setBarcodes] = useState<string[]>([]);
  const [isAsking, setAsking] = useState(false);

  const shelf_id = chosen ?? sweep?.survey?.shelf.shelf_id ?? 0;
  const scan = { path: { shelf_id }, body: { items: [...new Set([...(sweep?.items ?? []), ...barcodes])] } };
  const survey = useQuery({
    queryKey: ["shelf survey", scan],
    queryFn: ({ signal }) => ask("/api/shelf/{shelf_id}/check", scan, signal),
    enabled: shelf_id > 0,
    placeholderData: keepPreviousData,
  });
  const found = shelf_id ? survey.data : undefined;

  async function leave(): Promise<void> {
    if (choice?.inUse) await choice.release(choice.inUse.station_id);
    await navigate("/shelves");
  }
  async function index(): Promise<void> {
    await write("post", "/api/shelf/{shelf_id}/index", scan);
    await leave();
  }
  const leaving = useWrite(leave);

  const actions = (
    <>
      <Button variant="default" onClick={() => leaving.run()}>
        {t(`${job}.leave`)}
      </Button>
      {job === "index" && (
        <Button disabled={!found} onClick={() => setAsking(true)}>
          {t("index.finish")}
        </Button>
      )}
    </>
  );
  const title = found ? t(`${job}.title`, { name: found.shelf.name }) : t(`${job}.byTag`);
  return (
    <PageFrame title={title} lead={t(`${job}.lead`)} actions={actions} width="text">
      <Card>
        <Stack>
          {choice?.readers.length === 0 ? (
            <Text c="dimmed">{t("noWand")}</Text>
          ) : (
            choice && <ReaderChoice {...choice} />
          )}
          {shelf_id > 0 && (
            <ScanField label={t("scan")} onScan={(code) => setBarcodes([...barcodes, code])} />
          )}
          <Text role="status" size="sm">
            {found && tally(found)}
          </Text>
        </Stack>
      </Card>
      {shelf_id ? (
        <Loaded query={survey}>{(data) => <Survey survey={data} job={job} />}</Loaded>
      ) : (
        <Empty icon={IconWand} title={t("whichRow")} hint={t("whichRowHint")} />
      )}
      {isAsking && found && (
        <FormDialog
          title={title}
          confirm={t("index.confirm")}
          done={t("index.done")}
          action={index}
          onClose={() => setAsking(false)}
        >
          <Text>{t("index.placing", { count: found.in_place.length + found.misplaced.length })}</Text>
          {found.missing.length + found.away.length > 0 && (
            <Verdict tone="warning">
              {t("index.dropping", { count: found.missing.length + found.away.length })}
            </Verdict>
          )}
          {found.not_placeable.length > 0 && (
            <Verdict tone="refused">{t("index.leftOff", { count: found.not_placeable.length })}</Verdict>
          )}
        </FormDialog>
      )}
    </PageFrame>
  );
}
