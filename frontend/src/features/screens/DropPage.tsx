import { useTranslation } from "react-i18next";
import { Drop } from "./Drop";
import { FullScreen } from "./parts";

export default function DropPage() {
  const { t } = useTranslation("screens");
  return <FullScreen title={t("drop.name")} of={Drop} />;
}
