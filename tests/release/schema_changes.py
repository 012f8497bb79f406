"""Which changes to a JSON Schema break a caller.

What the caller sends may only widen. What it is given may gain fields and values, and nothing else.
"""

from math import inf

HIGHEST = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")
LOWEST = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
CONTAINED = ("items", "additionalProperties", "propertyNames")
ANYTHING = {}


def _choices(schema, document):
    """The schemas of which a value must match one, each with the reference that led to it."""
    if "$ref" in schema:
        target = document
        for step in schema["$ref"].split("/")[1:]:
            target = target[step]
        return [{"from": schema["$ref"]} | choice for choice in _choices(target, document)]
    if several := schema.get("anyOf") or schema.get("oneOf"):
        return [choice for one in several for choice in _choices(one, document)]
    return [schema | {"enum": [schema["const"]]} if "const" in schema else schema]


def _covers(wide, narrow):
    kinds = wide.get("type"), narrow.get("type")
    return kinds[0] in (None, kinds[1]) or kinds == ("number", "integer")


def _inner(schema):
    """What its items and values are, by a word for each."""
    found = {word: schema[word] for word in CONTAINED if isinstance(schema.get(word), dict)}
    found |= {f"item {index}": item for index, item in enumerate(schema.get("prefixItems", ()))}
    return found | {f"keys like {keys}": value for keys, value in schema.get("patternProperties", {}).items()}


class Comparison:
    """The documents are what `$ref` points into."""

    def __init__(self, old_document, new_document, is_sent):
        self._documents, self._is_sent = (old_document, new_document), is_sent
        self._open = set()

    def breaks(self, old, new, where):
        if self._is_sent and "default" in old and old["default"] != new.get("default"):
            yield f"{where}: its default was {old['default']!r}, and is {new.get('default')!r}"
        olds, news = (_choices(*pair) for pair in zip((old, new), self._documents, strict=True))
        # All that was sent must still be taken, and all that is now given must have been expected.
        for value in olds if self._is_sent else news:
            pairs = [
                (value, other) if self._is_sent else (other, value)
                for other in (news if self._is_sent else olds)
                if _covers(other, value)
            ]
            change = "no longer takes" if self._is_sent else "can now be"
            no_match = [f"{where}: {change} {value.get('type', 'anything')}"]
            yield from min((self._of_pair(*pair, where) for pair in pairs), key=len, default=no_match)

    def _of_pair(self, old, new, where):
        names = old.get("from"), new.get("from")
        if all(names) and names in self._open:
            # It contains itself.
            return []
        self._open.add(names)
        found = [f"{where}: {change}" for change in self._of_values(old, new)]
        found += self._of_parts(old, new, where)
        self._open.discard(names)
        return found

    def _of_values(self, old, new):
        if "enum" in old and "enum" in new:
            yield from (f"lost the value {value!r}" for value in old["enum"] if value not in new["enum"])
        if not self._is_sent:
            if "format" in old and old["format"] != new.get("format"):
                yield f"is no longer a {old['format']}"
            return
        if "enum" in new and "enum" not in old:
            yield "now takes only listed values"
        for word in ("format", "pattern"):
            if word in new and new[word] != old.get(word):
                yield f"must now have the {word} {new[word]}"
        yield from (
            f"its {word} fell to {new[word]}" for word in HIGHEST if new.get(word, inf) < old.get(word, inf)
        )
        for word in LOWEST:
            least = -inf if word.endswith("imum") else 0
            if new.get(word, least) > old.get(word, least):
                yield f"its {word} rose to {new[word]}"
        if new.get("additionalProperties") is False and old.get("additionalProperties") is not False:
            yield "now refuses other fields"

    def _of_parts(self, old, new, where):
        fields = new.get("properties", {})
        for name, field in old.get("properties", {}).items():
            if name in fields:
                yield from self.breaks(field, fields[name], f"{where} {name}")
            else:
                yield f"{where} {name}: is gone"
        before, after = set(old.get("required", ())), set(new.get("required", ()))
        if self._is_sent:
            yield from (f"{where} {name}: is now required" for name in sorted(after - before))
        else:
            yield from (
                f"{where} {name}: can now be absent" for name in sorted(before - after) if name in fields
            )
        olds, news = _inner(old), _inner(new)
        for word in sorted(olds | news):
            yield from self.breaks(olds.get(word, ANYTHING), news.get(word, ANYTHING), f"{where} {word}")
