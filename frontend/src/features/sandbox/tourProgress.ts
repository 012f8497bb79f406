import { useLocalStorage } from "@mantine/hooks";
import { useLibrary } from "@/api";

/** The step that is being tried, with the barcode that it names, or else whether the list of steps is shown. */
export type Progress = { step: number; barcode: string } | "new" | "list" | "closed";

/** Kept in the browser, since each step signs in and loads a fresh page. A new sandbox begins anew. */
export const useProgress = () =>
  useLocalStorage<Progress>({
    key: `shelfchain-tour-of-${useLibrary().address}`,
    defaultValue: "new",
    getInitialValueInEffect: false,
  });
