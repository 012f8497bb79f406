import { MantineThemeProvider } from "@mantine/core";
import { type ReactNode, useMemo } from "react";
import { useTranslation } from "react-i18next";

/** Mantine's close buttons have no name. This gives them one, in the reader's language. */
export function NamedControls({ children }: { children: ReactNode }) {
  const { t } = useTranslation();
  const theme = useMemo(
    () => ({
      components: {
        CloseButton: { defaultProps: { "aria-label": t("close") } },
      },
    }),
    [t],
  );
  return <MantineThemeProvider theme={theme}>{children}</MantineThemeProvider>;
}
