import { Table } from "@mantine/core";
import type { ReactNode } from "react";
import classes from "./Reports.module.css";

export type Column<Row> = { heading: string; cell: (row: Row) => ReactNode; isNumber?: boolean };

type Props<Row> = { label: string; columns: Column<Row>[]; rows: Row[]; height?: number };

/** A table whose first column heads its rows. It scrolls within its card, by the keyboard too. */
export function Grid<Row>({ label, columns, rows, height }: Props<Row>) {
  const side = ({ isNumber }: Column<Row>) => (isNumber ? "end" : "start");
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: see above
    <div className={classes.grid} style={{ maxHeight: height }} tabIndex={0}>
      <Table aria-label={label} stickyHeader verticalSpacing="xs" horizontalSpacing="xs">
        <Table.Thead>
          <Table.Tr>
            {columns.map((column) => (
              <Table.Th key={column.heading} scope="col" ta={side(column)}>
                {column.heading}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, place) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: the rows hold no state, and not all have a key
            <Table.Tr key={place}>
              {columns.map((column, index) => (
                <Table.Td
                  key={column.heading}
                  ta={side(column)}
                  {...(index === 0 && { component: "th", scope: "row", fw: 400 })}
                >
                  {column.cell(row)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}
