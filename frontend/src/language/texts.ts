import i18next, { type ResourceKey } from "i18next";
import { useSyncExternalStore } from "react";
import { initReactI18next } from "react-i18next";
import { isolated } from "./direction";

/** Fetches one part of the texts, by language: see texts.config.ts. */
type Part = Record<string, () => Promise<{ default: Record<string, ResourceKey> }>>;

export const ENGLISH = "en";
const SHARED = "shared";

void i18next.use(initReactI18next).init({
  resources: {},
  lng: ENGLISH,
  fallbackLng: false,
  defaultNS: SHARED,
  fallbackNS: SHARED,
  initAsync: false,
  // React escapes what it shows, so this hook is free for another use.
  interpolation: { escape: isolated },
  // Browser tests fail on a console error, so they catch a missing text.
  saveMissing: true,
  missingKeyHandler: (_languages, namespace, key) => console.error(`No text for ${namespace}:${key}`),
});

const parts: Part[] = [];
let wanted: string | undefined;

async function fetchPart(part: Part, language: string): Promise<void> {
  for (const [namespace, texts] of Object.entries((await part[language]?.())?.default ?? {}))
    i18next.addResourceBundle(language, namespace, texts, true, true);
}

/** More parts can come to be needed while these are on their way. */
async function fetchAll(language: string): Promise<void> {
  const needed = parts.length;
  await Promise.all(parts.map((part) => fetchPart(part, language)));
  if (parts.length > needed) await fetchAll(language);
}

export function needTexts(part: Part): void {
  parts.push(part);
}

export async function onceTextsArrive<Module>(module: Module): Promise<Module> {
  const language = i18next.language;
  await fetchAll(language);
  return language === i18next.language ? module : onceTextsArrive(module);
}

/** The languages that have a file in `src/locales`. */
export const languages = () => Object.keys(parts[0] ?? {});

/** Nothing changes until all the texts in use have arrived, so no page is half in each language. */
export async function speak(language: string): Promise<void> {
  wanted = language;
  await fetchAll(language);
  if (wanted !== language) return;
  document.documentElement.lang = language;
  if (language !== i18next.language) await i18next.changeLanguage(language);
}

export const currentLanguage = () => i18next.language;

export function onLanguageChange(listener: () => void): () => void {
  i18next.on("languageChanged", listener);
  return () => i18next.off("languageChanged", listener);
}

export const useLanguage = () => useSyncExternalStore(onLanguageChange, currentLanguage);
