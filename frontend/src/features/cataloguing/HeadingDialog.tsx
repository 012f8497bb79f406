import { Checkbox, ColorInput, Fieldset, Stack, Text, Textarea, TextInput } from "@mantine/core";
import { useForm } from "@mantine/form";
import { useTranslation } from "react-i18next";
import { useLibrary } from "@/api";
import { FormDialog } from "@/components/FormDialog";
import { type Heading, KINDS, type Kind, saveHeading, type Values } from "./headingKinds";
import { CategoryPicker } from "./pickers";

const BLANK = { name: "", country: "", address: "", contact: "", description: "", colour: "", parent_id: "" };
const SWATCHES = ["#943f36", "#b3652a", "#8f7a2e", "#5f8a3f", "#23756f", "#2f6f8f", "#4d4266", "#a8566b"];

type Props = { kind: Kind; heading?: Heading; onClose: () => void };

export function HeadingDialog({ kind, heading, onClose }: Props) {
  const { t, i18n } = useTranslation("cataloguing");
  const { languages } = useLibrary();
  const languageNames = new Intl.DisplayNames(i18n.language, { type: "language" });
  const form = useForm<Values>({ initialValues: { ...BLANK, ...heading?.values } });
  const translations = useForm<Values>({
    initialValues: { ...Object.fromEntries(languages.map((code) => [code, ""])), ...heading?.translations },
  });
  const field = (name: string) => ({ label: t(`field.${name}`), ...form.getInputProps(name) });
  return (
    <FormDialog
      title={heading ? t("headings.edit", { name: heading.name }) : t(`headings.add.${kind}`)}
      action={() => saveHeading(kind, heading?.id, form.values, translations.values)}
      onClose={onClose}
    >
      <TextInput
        {...field("name")}
        description={heading && t("headings.renameHint")}
        required
        data-autofocus
        maxLength={200}
      />
      {heading && kind !== "category" && (
        <Checkbox
          label={t("headings.merge")}
          onChange={(event) => form.setFieldValue("merge", event.currentTarget.checked ? "yes" : "")}
        />
      )}
      {KINDS[kind].details.map((name) =>
        name === "address" || name === "description" ? (
          <Textarea key={name} {...field(name)} autosize minRows={2} maxLength={1000} />
        ) : (
          <TextInput
            key={name}
            {...field(name)}
            description={name === "contact" && t("headings.contactHint")}
            maxLength={200}
          />
        ),
      )}
      {kind === "category" && (
        <>
          <CategoryPicker {...field("parent_id")} path={heading?.above} placeholder={t("headings.top")} />
          <ColorInput
            {...field("colour")}
            description={t("headings.colourHint")}
            swatches={SWATCHES}
            swatchesPerRow={8}
            withEyeDropper={false}
          />
          <Fieldset legend={t("headings.translations")}>
            <Stack gap="xs">
              <Text size="sm" c="dimmed">
                {t("headings.translationsHint")}
              </Text>
              {languages.map((code) => (
                <TextInput
                  key={code}
                  label={languageNames.of(code)}
                  lang={code}
                  maxLength={200}
                  {...translations.getInputProps(code)}
                />
              ))}
            </Stack>
          </Fieldset>
        </>
      )}
    </FormDialog>
  );
}
