"""Turning what was typed into terms to search for, typos forgiven."""

import unicodedata
from dataclasses import replace
from functools import cache

import sqlalchemy as sa

from ..folding import fold, words
from .fulltext import Index, Term, Within, key
from .headings import CategoryTree
from .languages import known_language
from .tables import authors

MAX_WORDS = 12
# A word of this length may have one typo, and this many words of a query may.
TYPO_LENGTHS = range(4, 25)
MAX_TYPOS = 3
# Categories are searched from this many letters on.
CATEGORY_LETTERS = 2


class Vocabulary:
    """Reads queries. Categories and renamed authors are matched here and looked for by their keys,
    so that a new name, or a new place in the tree, rewrites no title."""

    def __init__(self, index: Index, tree: CategoryTree) -> None:
        self._index = index
        self._tree = tree
        self._renamed = index.connection.execute(
            sa.select(authors.c.id, authors.c.words).where(authors.c.renamed == sa.true())
        ).all()

    def terms(self, query: str) -> list[Term]:
        exact = [self._term(word) for word in words(query)[:MAX_WORDS]]
        if not exact or self._finds(exact):
            return exact
        # A run of Chinese may be a title and an author with nothing between them.
        apart = [self._term(part) for term in exact for part in term.word.split()][: 2 * MAX_WORDS]
        suspects = [term for term in apart if not self._finds([term])] or apart
        suspects = sorted(suspects, key=lambda term: -len(term.word))[:MAX_TYPOS]
        return [self._loosened(term) if term in suspects else term for term in apart]

    def _finds(self, terms: list[Term]) -> bool:
        found = self._index.rising(self._index.select(Within(terms)))
        return self._index.connection.scalar(found.limit(1)) is not None

    def _term(self, word: str) -> Term:
        keys = self._heading_keys(f" {word}")
        if code := known_language(word):
            keys.append(key("language", code))
        return Term(word, keys=keys)

    def _heading_keys(self, beginning: str) -> list[str]:
        keys = [key("author", row.id) for row in self._renamed if beginning in f" {row.words} "]
        if len(beginning) > CATEGORY_LETTERS or not beginning.isascii():
            named = [row.id for row in self._tree.rows.values() if beginning in f" {row.words} "]
            keys += [key("category", number) for number in sorted(self._tree.within(*named))]
        return keys

    def _loosened(self, term: Term) -> Term:
        if len(term.word) not in TYPO_LENGTHS or any(map(str.isdigit, term.word)):
            return term
        near = _one_typo_from(term.word)
        in_headings = {
            word for row in (*self._renamed, *self._tree.rows.values()) for word in row.words.split()
        }
        keys = [found for word in sorted(near & in_headings) for found in self._heading_keys(f" {word} ")]
        return replace(term, near=self._index.indexed_words(near), keys=[*term.keys, *keys])


@cache
def _alphabet(block: int) -> list[str]:
    """The letters among 128 code points, which is where Unicode keeps each alphabet."""
    characters = map(chr, range(block << 7, (block + 1) << 7))
    return [each for each in characters if unicodedata.category(each)[0] in "LM" and fold(each) == each]


def _one_typo_from(word: str) -> set[str]:
    """Every word that is one letter more, less, changed or swapped."""
    letters = _alphabet(ord(word[0]) >> 7)
    near = set()
    for cut in range(len(word) + 1):
        head, tail = word[:cut], word[cut:]
        near |= {head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:]}
        near |= {head + letter + rest for letter in letters for rest in (tail, tail[1:])}
    return near - {word}
