import "@fontsource-variable/literata/wght.css";
import "@mantine/core/styles.layer.css";
import "@mantine/charts/styles.layer.css";
import "@mantine/dropzone/styles.layer.css";
import "@mantine/notifications/styles.layer.css";
import "./shell/base.css";
import { MantineProvider } from "@mantine/core";
import { Notifications } from "@mantine/notifications";
import { QueryClientProvider } from "@tanstack/react-query";
import { setNonce } from "get-nonce";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { RouterProvider } from "react-router/dom";
import { cache } from "./api/cache";
import { libraryQuery, meQuery } from "./api/session";
import { firstLanguage } from "./language/choice";
import { onLanguageChange, speak } from "./language/texts";
import { NamedControls } from "./shell/NamedControls";
import { router } from "./shell/router";
import { theme, variables } from "./shell/theme";

// The content security policy admits a style element only with the server's nonce.
const nonce = document.querySelector<HTMLMetaElement>("meta[property=csp-nonce]")?.nonce ?? "";
setNonce(nonce);

const pages = (
  <StrictMode>
    <MantineProvider
      theme={theme}
      cssVariablesResolver={variables}
      defaultColorScheme="auto"
      getStyleNonce={() => nonce}
    >
      <QueryClientProvider client={cache}>
        <NamedControls>
          <Notifications />
          <RouterProvider router={router} />
        </NamedControls>
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>
);

// The server answers in the pages' language.
onLanguageChange(() => void cache.invalidateQueries());

async function start(): Promise<void> {
  await speak(firstLanguage());
  // Every page needs both, and would otherwise ask for one after the other.
  void cache.prefetchQuery(libraryQuery);
  void cache.prefetchQuery(meQuery);
  createRoot(document.getElementById("root") as HTMLElement).render(pages);
}

void start();
