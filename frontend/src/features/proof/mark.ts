import { type Abi, concat, type Hex, hexToBytes, type Log, sha256, toEventSelector, zeroHash } from "viem";

const WORD = 32;
const DIGEST_DIGITS = 32;

export const MARK = new RegExp(`^[1-9]\\d{0,4}-[0-9a-f]{${DIGEST_DIGITS}}$`);

/** The `events=` part of a receipt's link, worked out here so that the server is not believed. See audit/digests.py. */
export function markOf(logs: Log[], abi: Abi): string {
  const events = new Map(
    abi.flatMap((entry) => (entry.type === "event" ? [[toEventSelector(entry), entry]] : [])),
  );
  const contents = logs.flatMap(({ topics, data }) => {
    const event = events.get(topics[0] as Hex);
    if (event?.name === "CallRefused") return [];
    const timeless = hexToBytes(data);
    for (const [place, { name }] of (event?.inputs.filter(({ indexed }) => !indexed) ?? []).entries())
      if (/(^|_)at$/.test(name ?? "")) timeless.fill(0, place * WORD, (place + 1) * WORD);
    return [concat([...topics.map((topic) => hexToBytes(topic)), timeless])];
  });
  const digest = contents.reduce<Hex>(
    (last, content) => sha256(concat([hexToBytes(last), content])),
    zeroHash,
  );
  return `${contents.length}-${digest.slice(2, 2 + DIGEST_DIGITS)}`;
}
