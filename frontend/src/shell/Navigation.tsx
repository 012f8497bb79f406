import { Box, Group, Stack, UnstyledButton } from "@mantine/core";
import { IconChevronDown } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Link, matchPath, useLocation } from "react-router";
import { useLibrary, useMe } from "@/api";
import { GROUPS, isShown } from "./feature";
import { ROUTES } from "./registry";
import classes from "./Shell.module.css";

const MOST_UNFOLDED = 16;
const EVERYDAY: readonly string[] = ["desk", "library"];

export function useEntries() {
  const [library, me, { pathname }] = [useLibrary(), useMe(), useLocation()];
  const entries = ROUTES.flatMap(({ nav, path, feature, ...route }) =>
    nav && isShown(route, library, me) ? [{ order: 50, ...nav, path, feature }] : [],
  ).sort((a, b) => a.order - b.order);
  // Of /patrons and /patrons/import, only the closer match is marked.
  const [current] = entries
    .filter(({ path }) => matchPath({ path, end: path === "/" }, pathname))
    .sort((a, b) => b.path.length - a.path.length);
  return entries.map((entry) => ({ ...entry, isCurrent: entry === current }));
}

type Entry = ReturnType<typeof useEntries>[number];

function EntryLink({ entry, onClick }: { entry: Entry; onClick?: () => void }) {
  const { t } = useTranslation(entry.feature);
  return (
    <Link
      to={entry.path}
      className={classes.link}
      aria-current={entry.isCurrent ? "page" : undefined}
      onClick={onClick}
    >
      <entry.icon size={18} stroke={1.6} aria-hidden />
      {t(entry.label)}
    </Link>
  );
}

export function NavigationRow({ entries }: { entries: Entry[] }) {
  return (
    <Group component="nav" gap={4} ml="lg" wrap="nowrap" flex="none" visibleFrom="md">
      {entries.map((entry) => (
        <EntryLink key={entry.path} entry={entry} />
      ))}
    </Group>
  );
}

/** A long list is folded: besides the everyday groups, only one is open, at first that of the page. */
export function NavigationGroups({ entries, onChoose }: { entries: Entry[]; onChoose?: () => void }) {
  const { t } = useTranslation();
  const current = entries.find(({ isCurrent }) => isCurrent)?.group;
  const [chosen, setChosen] = useState({ on: current, open: current });
  if (chosen.on !== current)
    setChosen({ on: current, open: current && !EVERYDAY.includes(current) ? current : chosen.open });
  return (
    <Stack component="nav" gap={6}>
      {GROUPS.map((group) => {
        const own = entries.filter((entry) => entry.group === group);
        if (own.length === 0) return null;
        const folds = entries.length > MOST_UNFOLDED && !EVERYDAY.includes(group);
        const isOpen = !folds || chosen.open === group;
        const name = t(`groups.${group}`);
        return (
          <Box key={group} role="group" aria-label={name} mb={isOpen ? 6 : 0}>
            {folds ? (
              <UnstyledButton
                className={classes.group}
                aria-expanded={isOpen}
                onClick={() => setChosen({ on: current, open: isOpen ? undefined : group })}
              >
                {name}
                <IconChevronDown size={14} aria-hidden />
              </UnstyledButton>
            ) : (
              <div className={classes.group} aria-hidden>
                {name}
              </div>
            )}
            {isOpen && own.map((entry) => <EntryLink key={entry.path} entry={entry} onClick={onChoose} />)}
          </Box>
        );
      })}
    </Stack>
  );
}
