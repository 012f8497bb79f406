import { type CSSVariablesResolver, createTheme, type MantineColorsTuple } from "@mantine/core";

const shades = (list: string) => list.split(" ") as unknown as MantineColorsTuple;

/** Ink on paper: one accent, warm greys, and a reading face for titles. */
export const theme = createTheme({
  colors: {
    ink: shades("#eef3fa #dce6f3 #b9cde7 #9ab8de #7ba0d0 #5883bb #3f6ba3 #2d5382 #24446b #1b3453"),
    gray: shades("#f8f6f1 #f2efe8 #e9e5dc #e0dbd0 #cfc9bc #a39d90 #6c675d #524e46 #383530 #23211e"),
    dark: shades("#e6e2d9 #c5c1b8 #a5a199 #7d7a74 #45433f #373633 #2c2b29 #222120 #1a1918 #131211"),
    green: shades("#edf7ef #d9eddd #b2dbbb #8ccb9b #69b67d #4a9d61 #35824b #286b3c #1f5630 #174224"),
    red: shades("#fcf0ed #f8ddd7 #f1bab0 #ee9f91 #e27a68 #d35a45 #bd422d #a33422 #86291b #692015"),
    yellow: shades("#fdf6e5 #faebc5 #f4d88f #eec662 #e2ae35 #c79218 #a3740d #805a09 #684907 #503805"),
  },
  primaryColor: "ink",
  primaryShade: { light: 7, dark: 6 },
  black: "#23211e",
  defaultRadius: "md",
  cursorType: "pointer",
  respectReducedMotion: true,
  fontFamily: "system-ui, -apple-system, 'Segoe UI', Roboto, 'Noto Sans', sans-serif",
  headings: {
    fontFamily: "'Literata Variable', Georgia, 'Noto Serif', serif",
    fontWeight: "600",
    sizes: {
      h1: { fontSize: "clamp(1.5rem, 1rem + 2vw, 1.85rem)", lineHeight: "1.25" },
      h2: { fontSize: "1.3rem" },
      h3: { fontSize: "1.1rem" },
    },
  },
  components: {
    Badge: { defaultProps: { variant: "light", radius: "sm" } },
    Card: { defaultProps: { withBorder: true, padding: "lg" } },
    // The default radius would make it look like a radio button.
    Checkbox: { defaultProps: { radius: "sm" } },
    Modal: { defaultProps: { centered: true, padding: "lg" } },
    // A screen reader would take these for a second banner of the page.
    ModalHeader: { defaultProps: { role: "none" } },
    DrawerHeader: { defaultProps: { role: "none" } },
    Table: { defaultProps: { verticalSpacing: "sm" } },
  },
});

// Mantine's own tints are translucent, and turn muddy over paper.
const tints = Object.fromEntries(
  ["ink", "green", "red", "yellow"].flatMap((name) => [
    [`--mantine-color-${name}-light`, `color-mix(in srgb, var(--mantine-color-${name}-1) 75%, white)`],
    [`--mantine-color-${name}-light-hover`, `var(--mantine-color-${name}-1)`],
  ]),
);

export const variables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    ...tints,
    "--mantine-color-placeholder": "#7a7569",
    "--edge": "#8a8477",
    "--focus": "var(--mantine-color-ink-7)",
    "--page": "var(--mantine-color-gray-0)",
    "--rule": "var(--mantine-color-gray-3)",
  },
  dark: {
    "--edge": "var(--mantine-color-dark-3)",
    "--focus": "var(--mantine-color-ink-3)",
    "--page": "var(--mantine-color-dark-8)",
    "--rule": "var(--mantine-color-dark-5)",
    "--mantine-color-placeholder": "var(--mantine-color-dark-2)",
    "--mantine-color-anchor": "var(--mantine-color-ink-3)",
    "--mantine-color-error": "var(--mantine-color-red-3)",
  },
});
