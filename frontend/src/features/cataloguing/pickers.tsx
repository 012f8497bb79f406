import {
  Autocomplete,
  type AutocompleteProps,
  Select,
  type SelectProps,
  TagsInput,
  type TagsInputProps,
} from "@mantine/core";
import { useState } from "react";
import { usePage } from "@/api";
import { useTyped } from "@/components/typing";

/** The server has already filtered these, blind to accents. */
const asGiven: SelectProps["filter"] = ({ options }) => options;

function useNames(route: "/api/author/list" | "/api/publisher/list", typed = ""): string[] {
  const name = useTyped(typed.slice(0, 200));
  const found = usePage(route, { query: { name, page_size: 8 } }, { enabled: name !== "" });
  return typed && name ? (found.data?.items.map((row) => row.name) ?? []) : [];
}

export function AuthorsPicker(props: TagsInputProps) {
  const [typed, setTyped] = useState("");
  const names = useNames("/api/author/list", typed);
  // No splitting at commas: "Austen, Jane" is one author.
  return <TagsInput data={names} filter={asGiven} splitChars={[";"]} onSearchChange={setTyped} {...props} />;
}

export function PublisherPicker(props: AutocompleteProps) {
  return <Autocomplete data={useNames("/api/publisher/list", props.value)} filter={asGiven} {...props} />;
}

/** `path` names the category that is chosen at first, which a long list may not reach. */
export function CategoryPicker({ path, ...props }: SelectProps & { path?: string[] }) {
  const [typed, setTyped] = useState("");
  const name = useTyped(typed.includes("›") ? "" : typed.slice(0, 200));
  const rows = usePage("/api/category/list", { query: { name } }).data?.items ?? [];
  const data = rows.map((row) => ({ value: String(row.category_id), label: row.path.join(" › ") }));
  const [chosen, setChosen] = useState(
    props.value ? { value: props.value, label: path?.join(" › ") ?? "" } : null,
  );
  if (chosen && !data.some(({ value }) => value === chosen.value)) data.unshift(chosen);
  return (
    <Select
      searchable
      clearable
      {...props}
      data={data}
      filter={asGiven}
      value={props.value || null}
      onSearchChange={(text) => setTyped(text === chosen?.label ? "" : text)}
      onChange={(value, option) => {
        setChosen(option);
        props.onChange?.(value ?? "", option);
      }}
    />
  );
}
