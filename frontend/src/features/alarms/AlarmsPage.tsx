import { Card, Flex, Group, NativeSelect, Text, TextInput } from "@mantine/core";
import { IconBellCheck } from "@tabler/icons-react";
import { useTranslation } from "react-i18next";
import { type Schema, usePage, useRead, useRereadOn } from "@/api";
import { useAddress } from "@/components/address";
import { BookLine } from "@/components/BookLine";
import { PageFrame } from "@/components/PageFrame";
import { Paging } from "@/components/Paging";
import { Recorded } from "@/components/Recorded";
import { Rows } from "@/components/Rows";
import { Empty, Loaded } from "@/components/States";
import { Verdict } from "@/components/Verdict";
import { useFormat } from "@/format";

const PAGE_SIZE = 25;

function Alarm({ alarm }: { alarm: Schema<"AlarmRow"> }) {
  const { t } = useTranslation("alarms");
  const { dateTime } = useFormat();
  return (
    <Flex component="li" gap="sm" direction={{ base: "column", xs: "row" }}>
      <BookLine book={alarm.book}>
        <Text size="sm">{alarm.barcode}</Text>
        {alarm.was_on_loan && <Verdict tone="warning">{t("wasOnLoan")}</Verdict>}
      </BookLine>
      <Flex direction="column" gap={2} align={{ base: "flex-start", xs: "flex-end" }}>
        <Text fw={500}>{dateTime(alarm.sounded_at)}</Text>
        <Text size="sm">{alarm.gate}</Text>
        <Recorded hash={alarm.tx_hash} />
      </Flex>
    </Flex>
  );
}

export default function AlarmsPage() {
  const { t } = useTranslation("alarms");
  const { params, page, change } = useAddress();
  const gates = useRead("/api/station/list").data?.filter(({ kind }) => kind === "gate") ?? [];
  const alarms = usePage("/api/station/alarms", {
    query: {
      station_id: Number(params.get("gate")) || undefined,
      first_day: params.get("from") ?? undefined,
      last_day: params.get("to") ?? undefined,
      page,
      page_size: PAGE_SIZE,
    },
  });
  useRereadOn("stations", alarms);
  return (
    <PageFrame title={t("title")} lead={t("lead")} width="text">
      <Group>
        <NativeSelect
          label={t("gate")}
          data={[
            { value: "", label: t("anyGate") },
            ...gates.map(({ station_id, name }) => ({ value: String(station_id), label: name })),
          ]}
          value={params.get("gate") ?? ""}
          onChange={(event) => change({ gate: event.currentTarget.value })}
        />
        {["from", "to"].map((end) => (
          <TextInput
            key={end}
            type="date"
            label={t(end)}
            defaultValue={params.get(end) ?? ""}
            onChange={(event) => change({ [end]: event.currentTarget.value }, { replace: true })}
          />
        ))}
      </Group>
      <Card pt="xs">
        <Loaded query={alarms} empty={<Empty icon={IconBellCheck} title={t("empty")} />}>
          {({ items }) => (
            <Rows>
              {items.map((alarm) => (
                <Alarm key={alarm.alarm_id} alarm={alarm} />
              ))}
            </Rows>
          )}
        </Loaded>
      </Card>
      <Paging total={alarms.data?.total ?? 0} pageSize={PAGE_SIZE} />
    </PageFrame>
  );
}
