import { Badge, Button, Group, Text } from "@mantine/core";
import { useTranslation } from "react-i18next";
import { type Schema, useWrite } from "@/api";
import { KINDS } from "./kinds";

type Reader = Schema<"ReaderRow">;
type Props = {
  readers: Reader[];
  inUse: Reader | undefined;
  take: (station_id: number) => Promise<unknown>;
  release: (station_id: number) => Promise<unknown>;
};

/** A button for each pad or wand, or the one that is in use. */
export function ReaderChoice({ readers, inUse, take, release }: Props) {
  const { t } = useTranslation("stations");
  const [taking, releasing] = [useWrite(take), useWrite(release)];
  if (inUse) {
    const { Icon } = KINDS[inUse.kind];
    return (
      <Group gap="xs">
        <Icon size={20} stroke={1.5} aria-hidden />
        <Text size="sm" fw={500}>
          {inUse.name}
        </Text>
        <Badge role="status" color={inUse.online ? "green" : "red"}>
          {t(inUse.online ? "reader.reading" : "status.offline")}
        </Badge>
        <Button variant="subtle" size="compact-sm" onClick={() => releasing.run(inUse.station_id)}>
          {t("reader.release")}
        </Button>
      </Group>
    );
  }
  return (
    <Group gap="xs">
      {readers.map(({ station_id, name, kind, online, holder }) => {
        const { Icon } = KINDS[kind];
        return (
          <Button
            key={station_id}
            variant="light"
            leftSection={<Icon size={18} stroke={1.5} />}
            disabled={!online}
            onClick={() => taking.run(station_id)}
          >
            {t(online ? `reader.${holder === "another" ? "takeOver" : "take"}` : "reader.offline", { name })}
          </Button>
        );
      })}
    </Group>
  );
}
