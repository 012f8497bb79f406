import {
  ActionIcon,
  Alert,
  Box,
  Burger,
  Drawer,
  Text,
  useComputedColorScheme,
  useMantineColorScheme,
} from "@mantine/core";
import { useDisclosure } from "@mantine/hooks";
import { IconAlertTriangle, IconMoon, IconSun } from "@tabler/icons-react";
import { Suspense } from "react";
import { useTranslation } from "react-i18next";
import { Link, Outlet } from "react-router";
import { useLibrary, useMe } from "@/api";
import { LanguageSwitch } from "@/language/LanguageSwitch";
import { Account } from "./Account";
import { isShown } from "./feature";
import { NavigationGroups, NavigationRow, useEntries } from "./Navigation";
import { BANNERS } from "./registry";
import classes from "./Shell.module.css";

const MOST_IN_HEADER = 5;

function SchemeSwitch() {
  const { t } = useTranslation();
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme() === "dark" ? "light" : "dark";
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      size="lg"
      ml="auto"
      aria-label={t(`scheme.${other}`)}
      onClick={() => setColorScheme(other)}
    >
      {other === "dark" ? <IconMoon size={19} stroke={1.6} /> : <IconSun size={19} stroke={1.6} />}
    </ActionIcon>
  );
}

function Banners() {
  const { t } = useTranslation();
  const [library, me] = [useLibrary(), useMe()];
  return (
    <div className={classes.banners}>
      {library.trouble && (
        <Alert color="red" radius={0} icon={<IconAlertTriangle />} title={t("trouble")}>
          {library.trouble}
        </Alert>
      )}
      {BANNERS.filter((one) => isShown(one, library, me)).map(({ key, Banner }) => (
        <Suspense key={key}>
          <Banner />
        </Suspense>
      ))}
    </div>
  );
}

/** Staff get a sidebar. The few pages of a patron or a visitor fit in the header. */
export function Shell() {
  const { t } = useTranslation();
  const [library, me, entries] = [useLibrary(), useMe(), useEntries()];
  const [isOpen, drawer] = useDisclosure();
  const hasSidebar = (me !== null && me.role !== "READER") || entries.length > MOST_IN_HEADER;
  return (
    <>
      <header className={classes.header}>
        <a href="#page" className={classes.skip}>
          {t("skip")}
        </a>
        <Burger opened={isOpen} onClick={drawer.toggle} size="sm" hiddenFrom="md" aria-label={t("menu")} />
        <Link to="/" className={classes.brand}>
          <img src="/icon.svg" alt="" width={28} height={28} />
          <Text className="serif" fz={{ base: "sm", xs: "lg" }} lh={1.2} lineClamp={2}>
            {library.name}
          </Text>
        </Link>
        {!hasSidebar && <NavigationRow entries={entries} />}
        <SchemeSwitch />
        <LanguageSwitch />
        <Account />
      </header>
      <Drawer opened={isOpen} onClose={drawer.close} size={280} title={t("menu")}>
        <NavigationGroups entries={entries} onChoose={drawer.close} />
      </Drawer>
      <div className={classes.body}>
        {hasSidebar && (
          <Box className={classes.sidebar} visibleFrom="md">
            <NavigationGroups entries={entries} />
          </Box>
        )}
        <main className={classes.main}>
          <Banners />
          <div id="page" tabIndex={-1}>
            <Outlet />
          </div>
        </main>
      </div>
    </>
  );
}
