import { useTranslation } from "react-i18next";
import { Kiosk } from "./Kiosk";
import { FullScreen } from "./parts";

export default function KioskPage() {
  const { t } = useTranslation("screens");
  return <FullScreen title={t("kiosk.name")} of={Kiosk} />;
}
