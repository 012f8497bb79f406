import { Button, Group, Modal, Stack } from "@mantine/core";
import { type FormEvent, type ReactNode, useEffect, useState } from "react";
import { useTranslation } from "react-i18next";
import { useWrite } from "@/api";
import { Refusal } from "./States";

type Props = {
  title: string;
  /** The words on its button, if not "Save". */
  confirm?: string;
  /** For what cannot be undone: the words on its red button. */
  danger?: string;
  /** There is nothing to write yet. */
  disabled?: boolean;
  /** A notification to show afterwards. */
  done?: string;
  action: () => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
};

/** Mantine returns the focus when a dialog closes, but not when it is taken away while open. */
function useFocusBack(): void {
  const [opener] = useState(document.activeElement);
  useEffect(
    () => () => {
      if (document.activeElement === document.body && opener instanceof HTMLElement) opener.focus();
    },
    [opener],
  );
}

/** Asks, writes, and closes. A refusal leaves it open with what was typed. */
export function FormDialog({ title, confirm, danger, disabled, done, action, onClose, children }: Props) {
  const { t } = useTranslation();
  const { run, error, isPending } = useWrite(action, { inline: true, done, onSuccess: onClose });

  useFocusBack();

  function submit(event: FormEvent) {
    event.preventDefault();
    void run();
  }

  return (
    <Modal opened title={title} onClose={onClose} closeOnClickOutside={false}>
      <Stack component="form" onSubmit={submit}>
        {children}
        <Refusal error={error} />
        <Group justify="flex-end" gap="xs">
          {/* What has been sent cannot be called back. */}
          <Button variant="default" onClick={onClose} disabled={isPending}>
            {t("cancel")}
          </Button>
          <Button type="submit" color={danger && "red"} disabled={disabled} loading={isPending}>
            {danger ?? confirm ?? t("save")}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
