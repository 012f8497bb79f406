import { read, type Schema, write } from "@/api";

type Copy = Schema<"VirtualBook">;
type Step = { name: string; account: string; path: string; copy?: (copies: Copy[]) => Copy | undefined };

const byDueDay = (copies: Copy[]) =>
  copies.filter(({ due_day }) => due_day).sort((a, b) => `${a.due_day}`.localeCompare(`${b.due_day}`));

/** No copy of its title is out, so the patron cannot have one already. */
const unread = (copies: Copy[]) =>
  copies.find(({ book_id }) => copies.every((one) => one.book_id !== book_id || one.status === "available"));

export const STEPS: Step[] = [
  { name: "search", account: "patron", path: "/" },
  { name: "lend", account: "librarian", path: "/desk", copy: unread },
  { name: "fine", account: "librarian", path: "/desk?mode=return", copy: (copies) => byDueDay(copies)[0] },
  { name: "stations", account: "manager", path: "/virtual" },
  { name: "ledger", account: "auditor", path: "/ledger", copy: (copies) => byDueDay(copies).at(-1) },
];

/** Signs in with the step's account, and gives a barcode that suits the step as the library now stands. */
export async function prepare({ account, copy }: Step): Promise<string> {
  const copies = copy ? await read("/api/demo/virtual/books") : [];
  const { username = account, password = "" } =
    (await read("/api/demo/accounts")).find((one) => one.username === account) ?? {};
  await write("post", "/api/user/login", { body: { username, password } });
  return (copy?.(copies) ?? copies[0])?.barcode ?? "";
}
