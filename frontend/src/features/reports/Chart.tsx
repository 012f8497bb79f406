import { BarChart, ChartTooltip, LineChart } from "@mantine/charts";
import { Group, Stack, Text } from "@mantine/core";
import { useId } from "react";
import { useTranslation } from "react-i18next";
import { useFormat } from "@/format";
import type { Period, Point } from "./periods";

export type Series = { name: string; label: string; colour: "ink" | "green" | "yellow" | "red" };

export type ChartProps = {
  label: string;
  kind: "lines" | "bars";
  points: Point[];
  period: Period;
  series: Series[];
  value: (value: number) => string;
  height: number;
};

// By a series' place, so that its colour is never all that tells it from the others.
const DASHES = [undefined, "6 4", "1.5 3"];
const TEXTURES = ["M0 0h4v4H0z", "M0 0h4v2H0z", "M1 1h1.6v1.6H1z"];
const DIGIT_WIDTH = 7.5;

const colourOf = ({ colour }: Series) => `var(--mantine-color-${colour}-text)`;

function Sample({
  id,
  kind,
  one,
  place,
}: {
  id: string;
  kind: ChartProps["kind"];
  one: Series;
  place: number;
}) {
  return (
    <svg width={22} height={12} aria-hidden="true" stroke={colourOf(one)}>
      {kind === "lines" ? (
        <path d="M0 6h22" strokeWidth={2} strokeDasharray={DASHES[place]} />
      ) : (
        <>
          <pattern id={id} width={4} height={4} patternUnits="userSpaceOnUse" patternTransform="rotate(-45)">
            <path d={TEXTURES[place]} fill={colourOf(one)} stroke="none" />
          </pattern>
          <rect x={0.5} y={0.5} width={21} height={11} fill={place ? `url(#${id})` : colourOf(one)} />
        </>
      )}
    </svg>
  );
}

export default function Chart({ label, kind, points, period, series, value, height }: ChartProps) {
  const id = useId().replace(/\W/g, "");
  const { t } = useTranslation("reports");
  const format = useFormat();
  const ticks = new Intl.DateTimeFormat(format.locale, {
    timeZone: "UTC",
    month: "short",
    ...(period === "month" || points.length > 250 ? { year: "numeric" } : { day: "numeric" }),
  });
  const tick = (day: string) => ticks.format(new Date(day));
  const headings = {
    day: format.weekday,
    week: (day: string) => t("weekFrom", { day: format.day(day) }),
    month: tick,
  };
  const highest = Math.max(...points.flatMap((point) => series.map(({ name }) => Number(point[name]))));
  const shared = {
    h: height,
    data: points,
    dataKey: "day",
    series: series.map((one, place) => ({
      name: one.name,
      label: one.label,
      color: colourOf(one),
      strokeDasharray: DASHES[place],
    })),
    valueFormatter: value,
    tickLine: "none" as const,
    tooltipProps: {
      content: ({ label: day, payload }: { label?: string | number; payload?: readonly object[] }) =>
        day && (
          <ChartTooltip
            label={headings[period](`${day}`)}
            payload={[...(payload ?? [])]}
            series={series}
            valueFormatter={value}
          />
        ),
    },
    // Mantine names its axis, and the grid would look for an unnamed one.
    gridProps: { yAxisId: "left" },
    xAxisProps: { tickFormatter: tick, minTickGap: 24 },
    yAxisProps: { allowDecimals: false, width: 22 + DIGIT_WIDTH * value(highest * 2).length },
  };
  const surface = { "aria-label": label, accessibilityLayer: true, margin: { top: 8, right: 4 } };
  const placeOf = (name: string) => series.findIndex((one) => one.name === name);
  return (
    <Stack gap="xs">
      {kind === "lines" ? (
        <LineChart {...shared} curveType="linear" withDots={points.length < 8} lineChartProps={surface} />
      ) : (
        <BarChart
          {...shared}
          maxBarWidth={32}
          barChartProps={{ ...surface, barGap: 1, barCategoryGap: "14%" }}
          barProps={{ strokeOpacity: 1 }}
          getBarColor={(_, { name, color }) => (placeOf(name) ? `url(#${id}${name})` : `${color}`)}
        />
      )}
      <Group gap="4px 16px" justify="center">
        {series.map((one, place) => (
          <Group key={one.name} gap={6}>
            <Sample id={id + one.name} kind={kind} one={one} place={place} />
            <Text size="xs">{one.label}</Text>
          </Group>
        ))}
      </Group>
    </Stack>
  );
}
