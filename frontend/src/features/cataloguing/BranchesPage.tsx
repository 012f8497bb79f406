import { Anchor, Button, Card, Table, TextInput } from "@mantine/core";
import { IconPlus } from "@tabler/icons-react";
import { useState } from "react";
import { useTranslation } from "react-i18next";
import { Link } from "react-router";
import { useRead, write } from "@/api";
import { FormDialog } from "@/components/FormDialog";
import { PageFrame } from "@/components/PageFrame";
import { Loaded } from "@/components/States";

type Named = { branch_id?: number; name: string };

function save({ branch_id, name }: Named): Promise<unknown> {
  return branch_id
    ? write("put", "/api/branch/update/{branch_id}", { path: { branch_id }, body: { name } })
    : write("post", "/api/branch/create", { body: { name } });
}

export default function BranchesPage() {
  const { t } = useTranslation("cataloguing");
  const branches = useRead("/api/branch/list");
  const [draft, setDraft] = useState<Named>();
  const add = (
    <Button leftSection={<IconPlus size={18} />} onClick={() => setDraft({ name: "" })}>
      {t("branches.add")}
    </Button>
  );
  return (
    <PageFrame title={t("nav.branches")} lead={t("branches.lead")} actions={add} width="text">
      <Loaded query={branches}>
        {(rows) => (
          <Card>
            <Table>
              <Table.Tbody>
                {rows.map((branch) => (
                  <Table.Tr key={branch.branch_id}>
                    <Table.Td style={{ overflowWrap: "anywhere" }}>
                      <Anchor component={Link} to={`/?branch_id=${branch.branch_id}`} c="inherit">
                        {branch.name}
                      </Anchor>
                    </Table.Td>
                    <Table.Td c="dimmed">{t("copy.count", { count: branch.copy_count })}</Table.Td>
                    <Table.Td ta="right">
                      <Button variant="subtle" size="xs" onClick={() => setDraft(branch)}>
                        {t("branches.rename")}
                      </Button>
                    </Table.Td>
                  </Table.Tr>
                ))}
              </Table.Tbody>
            </Table>
          </Card>
        )}
      </Loaded>
      {draft && (
        <FormDialog
          title={t(draft.branch_id ? "branches.rename" : "branches.add")}
          action={() => save(draft)}
          onClose={() => setDraft(undefined)}
        >
          <TextInput
            label={t("field.name")}
            required
            data-autofocus
            value={draft.name}
            onChange={(event) => setDraft({ ...draft, name: event.currentTarget.value })}
          />
        </FormDialog>
      )}
    </PageFrame>
  );
}
