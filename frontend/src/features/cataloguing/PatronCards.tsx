import {
  Button,
  Card,
  Checkbox,
  Group,
  ScrollArea,
  SimpleGrid,
  Stack,
  Text,
  TextInput,
  Title,
} from "@mantine/core";
import { IconSearch } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { usePage } from "@/api";
import { Loaded } from "@/components/States";
import { useTyped } from "@/components/typing";
import { PrintControls } from "./printing";

const SHOWN = 200;

export function PatronCards() {
  const { t } = useTranslation("cataloguing");
  const [typed, setTyped] = useState("");
  const q = useTyped(typed);
  const [chosen, setChosen] = useState<number[]>([]);
  const found = usePage("/api/label/cardholders", { query: { q, page_size: SHOWN } });
  const add = (numbers: number[]) => setChosen([...new Set([...chosen, ...numbers])].sort((a, b) => a - b));
  return (
    <Card>
      <Stack>
        <Title order={2}>{t("labels.cards")}</Title>
        <TextInput
          type="search"
          maxLength={200}
          aria-label={t("labels.patrons")}
          placeholder={t("labels.patrons")}
          leftSection={<IconSearch size={18} />}
          value={typed}
          onChange={(event) => setTyped(event.currentTarget.value)}
        />
        <Loaded query={found} empty={<Text c="dimmed">{t("labels.nobody")}</Text>}>
          {({ items, total }) => (
            <>
              <ScrollArea.Autosize mah={260} type="auto">
                <SimpleGrid
                  cols={{ base: 1, xs: 2, sm: 3 }}
                  spacing="xs"
                  p={4}
                  style={{ overflowWrap: "anywhere" }}
                >
                  {items.map(({ user_id, name, department }) => (
                    <Checkbox
                      key={user_id}
                      label={name}
                      description={department}
                      checked={chosen.includes(user_id)}
                      onChange={({ currentTarget }) =>
                        currentTarget.checked
                          ? add([user_id])
                          : setChosen(chosen.filter((id) => id !== user_id))
                      }
                    />
                  ))}
                </SimpleGrid>
              </ScrollArea.Autosize>
              <Group gap="xs">
                <Button variant="light" size="xs" onClick={() => add(items.map((item) => item.user_id))}>
                  {t("labels.chooseShown", { count: items.length })}
                </Button>
                {chosen.length > 0 && (
                  <Button variant="subtle" size="xs" onClick={() => setChosen([])}>
                    {t("labels.clear")}
                  </Button>
                )}
                {total > items.length && (
                  <Text size="sm" c="dimmed">
                    {t("labels.more", { count: total - items.length })}
                  </Text>
                )}
              </Group>
            </>
          )}
        </Loaded>
        <PrintControls what="cards" numbers={chosen} />
      </Stack>
    </Card>
  );
}
