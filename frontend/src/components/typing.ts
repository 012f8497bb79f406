import { useDebouncedCallback, useDebouncedValue } from "@mantine/hooks";
import { useAddress } from "./address";

const PAUSE_MS = 150;

/** What was typed, once the typing pauses. */
export const useTyped = (text: string) => useDebouncedValue(text.trim(), PAUSE_MS)[0];

/** Puts what is typed in the address under this name, once the typing pauses. */
export function useTypeInAddress(name: string) {
  const { change } = useAddress();
  return useDebouncedCallback((text: string) => change({ [name]: text }, { replace: true }), PAUSE_MS);
}
