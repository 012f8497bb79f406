import { type Schema, write } from "@/api";

type Row = Schema<"AuthorRow"> | Schema<"PublisherRow"> | Schema<"CategoryRow">;

/** A heading as its form holds it. */
export type Values = Record<string, string>;

export const KINDS = {
  category: { list: "/api/category/list", details: ["description"] },
  author: { list: "/api/author/list", details: ["country"] },
  publisher: { list: "/api/publisher/list", details: ["address", "contact"] },
} as const;

export type Kind = keyof typeof KINDS;

/** What the three kinds of row have in common. */
export type Heading = {
  id: number;
  /** In the reader's language. `values` has the library's own name. */
  name: string;
  titles: number;
  above: string[];
  isParent?: boolean;
  values: Values;
  translations?: Values;
};

export function headingOf(row: Row): Heading {
  const values = Object.fromEntries(Object.entries(row).map(([name, value]) => [name, String(value ?? "")]));
  const shared = { titles: row.title_count, above: [], values };
  if ("author_id" in row) return { ...shared, id: row.author_id, name: row.name };
  if ("publisher_id" in row) return { ...shared, id: row.publisher_id, name: row.name };
  return {
    ...shared,
    id: row.category_id,
    name: row.category_name,
    translations: row.translations,
    isParent: row.child_ids.length > 0,
    above: row.path.slice(0, -1),
    values: { ...values, name: row.own_name },
  };
}

export function saveHeading(
  kind: Kind,
  id: number | undefined,
  values: Values,
  translations: Values,
): Promise<unknown> {
  const { name = "", country, address, contact, description, colour, parent_id } = values;
  const merge = Boolean(values.merge);
  if (kind === "author") {
    const body = { name, country };
    return id
      ? write("put", "/api/author/update/{author_id}", { path: { author_id: id }, body: { ...body, merge } })
      : write("post", "/api/author/create", { body });
  }
  if (kind === "publisher") {
    const body = { name, address, contact };
    return id
      ? write("put", "/api/publisher/update/{publisher_id}", {
          path: { publisher_id: id },
          body: { ...body, merge },
        })
      : write("post", "/api/publisher/create", { body });
  }
  const body = {
    category_name: name,
    description,
    colour: colour || null,
    parent_id: Number(parent_id) || null,
    translations: Object.fromEntries(Object.entries(translations).filter(([, text]) => text.trim())),
  };
  return id
    ? write("put", "/api/category/update/{category_id}", { path: { category_id: id }, body })
    : write("post", "/api/category/create", { body });
}

export function deleteHeading(kind: Kind, id: number): Promise<unknown> {
  if (kind === "author")
    return write("delete", "/api/author/delete/{author_id}", { path: { author_id: id } });
  if (kind === "publisher")
    return write("delete", "/api/publisher/delete/{publisher_id}", { path: { publisher_id: id } });
  return write("delete", "/api/category/delete/{category_id}", { path: { category_id: id } });
}
