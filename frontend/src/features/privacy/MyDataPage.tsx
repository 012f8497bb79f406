import { useTranslation } from "react-i18next";
import { useMe } from "@/api";
import { PageFrame } from "@/components/PageFrame";
import { Choices } from "./Choices";

export default function MyDataPage() {
  const { t } = useTranslation("privacy");
  const me = useMe();
  return (
    <PageFrame title={t("title")} lead={t("lead")} width="text">
      {me && (
        <Choices
          userId={me.user_id}
          name={me.real_name ?? me.username}
          // A fresh page, so that nothing of the account stays in the browser's memory.
          onDone={(way, isComplete) =>
            window.location.assign(`/privacy/${way}${isComplete ? "" : "?unfinished"}`)
          }
        />
      )}
    </PageFrame>
  );
}
