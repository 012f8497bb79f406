import { Anchor } from "@mantine/core";
import { Link } from "react-router";
import type { Schema } from "@/api";

/** For staff. Nothing, for a patron whose account was erased. */
export function PatronLink({ patron, tab }: { patron: Schema<"Borrower"> | null; tab: string }) {
  if (!patron) return null;
  return (
    <Anchor
      component={Link}
      to={`/patrons/${patron.user_id}?tab=${tab}`}
      size="sm"
      fw={500}
      style={{ overflowWrap: "anywhere" }}
    >
      <bdi>{patron.name}</bdi>
    </Anchor>
  );
}
