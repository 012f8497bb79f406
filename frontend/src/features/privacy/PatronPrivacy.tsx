import { notifications } from "@mantine/notifications";
import { useTranslation } from "react-i18next";
import { useNavigate } from "react-router";
import { nameOf } from "@/features/people/Standing";
import type { PatronTabProps } from "@/features/people/tabs";
import { Choices } from "./Choices";
import type { Way } from "./DepartureDialog";

export default function PatronPrivacy({ patron }: PatronTabProps) {
  const { t } = useTranslation("privacy");
  const navigate = useNavigate();

  function leave(way: Way, isComplete: boolean) {
    notifications.show(
      isComplete
        ? { color: "green", message: t(`${way}.doneByStaff`) }
        : { color: "yellow", title: t(`${way}.underWay`), message: t("unfinished"), autoClose: false },
    );
    // After a fresh start the card is the only way to the new account.
    const search = way === "afresh" ? `?${new URLSearchParams({ q: patron.card ?? "" })}` : "";
    void navigate(`/patrons${search}`, { replace: true });
  }

  return <Choices userId={patron.user_id} name={nameOf(patron)} onDone={leave} />;
}
