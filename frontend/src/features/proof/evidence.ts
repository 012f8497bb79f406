import { t } from "i18next";
import {
  type Abi,
  BlockNotFoundError,
  type Client,
  createClient,
  type Hash,
  http,
  parseEventLogs,
  TransactionReceiptNotFoundError,
} from "viem";
import { getBlock, getBlockNumber, getChainId, getTransactionReceipt } from "viem/actions";
import { Problem, type Schema } from "@/api";
import type { Args } from "../explorer/Sentence";
import { markOf } from "./mark";

export type Question = { hash: Hash; block: Hash | null; mark: string | null; node: string | null };
export type Evidence = NonNullable<Awaited<ReturnType<typeof evidenceOf>>["found"]>;

const unless = (kind: abstract new (...values: never[]) => Error) => (thrown: unknown) => {
  if (thrown instanceof kind) return null;
  throw thrown;
};

/** A node keeps blocks that its chain has left behind, so having one is not enough. */
async function blockOnChain(node: Client, blockHash: Hash) {
  const missing = unless(BlockNotFoundError);
  const kept = await getBlock(node, { blockHash }).catch(missing);
  const standing = kept && (await getBlock(node, { blockNumber: kept.number }).catch(missing));
  return standing?.hash === blockHash ? standing : null;
}

async function recordOf(node: Client, hash: Hash, address: string, abi: Abi) {
  const receipt = await getTransactionReceipt(node, { hash }).catch(unless(TransactionReceiptNotFoundError));
  const block = receipt && (await blockOnChain(node, receipt.blockHash));
  if (!receipt || !block) return null;
  // Any contract can log an event of the same name, so only the library's own count.
  const logs = receipt.logs.filter((log) => log.address.toLowerCase() === address.toLowerCase());
  const events = parseEventLogs({ abi, logs }).map(({ logIndex, eventName, args }) => ({
    place: logIndex,
    event: String(eventName),
    args: args as Args,
  }));
  return {
    isRecorded: receipt.status === "success" && logs.length > 0,
    mark: markOf(logs, abi),
    // An event such as an override names only its loan, whose copy and patron another event gives.
    events: events.map((one) => {
      const sibling = events.find(({ args }) => args.loan && args.loan === one.args.loan && args.copy)?.args;
      return { ...one, args: { copy: sibling?.copy, patron: sibling?.patron, ...one.args } as Args };
    }),
    blockNumber: block.number,
    blockHash: receipt.blockHash,
    minedAt: Number(block.timestamp) * 1000,
    blocksSince: Number((await getBlockNumber(node)) - block.number),
  };
}

/** What a node itself, and not the server's read model, says of a transaction and of the link's block. */
export async function evidenceOf({ hash, block, node: url }: Question, library: Schema<"About">, abi: Abi) {
  const node = createClient({ transport: http(url ?? "/rpc", { retryCount: 0 }), cacheTime: 0 });
  try {
    const chain = await getChainId(node);
    if (chain !== library.chain_id) {
      throw new Problem("other_chain", t("proof:node.otherChain", { chain, own: library.chain_id }));
    }
    const found = await recordOf(node, hash, library.address, abi);
    const isSameBlock = found?.blockHash === block;
    return { found, blockStands: block && (isSameBlock || (await blockOnChain(node, block)) !== null) };
  } catch (thrown) {
    if (thrown instanceof Problem) throw thrown;
    throw new Problem("node_unreachable", t(url ? "proof:node.unreachable" : "proof:unreachable"));
  }
}
