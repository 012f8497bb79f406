import { Stack, Tabs } from "@mantine/core";
import type { ReactNode } from "react";
import { useNavigate } from "react-router";

type Props = { tabs: { name: string; path: string; label: string }[]; open: string; children: ReactNode };

/** Tabs that are pages, each with a route of its own. */
export function PageTabs({ tabs, open, children }: Props) {
  const navigate = useNavigate();
  return (
    <Tabs
      value={open}
      onChange={(next) => navigate(tabs.find(({ name }) => name === next)?.path ?? "")}
      activateTabWithKeyboard={false}
    >
      <Tabs.List mb="lg">
        {tabs.map(({ name, label }) => (
          <Tabs.Tab key={name} value={name} px="sm">
            {label}
          </Tabs.Tab>
        ))}
      </Tabs.List>
      <Tabs.Panel value={open}>
        <Stack gap="lg">{children}</Stack>
      </Tabs.Panel>
    </Tabs>
  );
}
